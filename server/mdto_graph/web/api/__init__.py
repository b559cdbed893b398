"""The routes under /api/v1, as `openapi.json` describes them."""
