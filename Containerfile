FROM docker.io/library/python:3.12-slim AS build
COPY pyproject.toml README.md LICENSE /source/
COPY server /source/server
COPY ontology /source/ontology
COPY shapes /source/shapes
COPY vocabularies /source/vocabularies
COPY examples /source/examples
RUN python -m venv /opt/mdto-graph && /opt/mdto-graph/bin/pip install --no-cache-dir /source

FROM docker.io/library/python:3.12-slim
COPY --from=build /opt/mdto-graph /opt/mdto-graph
RUN useradd --system --uid 10001 mdto && install -d -o mdto /var/lib/mdto-graph
USER 10001
ENV PATH=/opt/mdto-graph/bin:$PATH \
    MDTO_GRAPH_DATA=/var/lib/mdto-graph/data \
    MDTO_GRAPH_HOST=0.0.0.0 \
    MDTO_GRAPH_PORT=8000
VOLUME /var/lib/mdto-graph
EXPOSE 8000
HEALTHCHECK CMD ["python", "-c", "import os, urllib.request as r; r.urlopen(f\"http://127.0.0.1:{os.environ['MDTO_GRAPH_PORT']}/health\", timeout=5)"]
ENTRYPOINT ["mdto-graph"]
CMD ["serve"]
