# NEO4J_PASSWORD=... docker compose up --detach --wait
# Then point brw at it: NEO4J_URI=bolt://localhost:7687, with the same NEO4J_PASSWORD.
services:
  neo4j:
    image: neo4j:5.26.30-community
    environment:
      NEO4J_AUTH: "neo4j/${NEO4J_PASSWORD:?Set NEO4J_PASSWORD to 8 or more characters}"
      NEO4J_server_memory_heap_max__size: "${BRW_HEAP:-2g}"
      NEO4J_dbms_usage__report_enabled: "false"
      NEO4J_client_allow__telemetry: "false"
    ports:
      - "127.0.0.1:7474:7474"
      - "127.0.0.1:7687:7687"
    volumes:
      - data:/data
    healthcheck:
      test: ["CMD-SHELL", "wget --quiet --output-document=/dev/null http://localhost:7474"]
      interval: 5s
      timeout: 5s
      retries: 24
volumes:
  data:
