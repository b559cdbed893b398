"""What the pages are built from: templates, filters, links, tables and trees."""
