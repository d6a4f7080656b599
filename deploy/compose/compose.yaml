# docker compose -f deploy/compose/compose.yaml up --build --detach
# docker compose -f deploy/compose/compose.yaml run --name outpace-bench bench
# docker cp outpace-bench:/results/bench report
#
# Each process sizes its heap from its container's limit. EDGE_MEMORY and COORDINATOR_MEMORY in your
# environment change those limits.
x-outpace: &outpace
  image: outpace
  read_only: true
  tmpfs: ["/tmp:exec"]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-node: &node
  <<: *outpace
  restart: unless-stopped
  stop_grace_period: 20s
  depends_on:
    credentials: {condition: service_completed_successfully}

x-edge: &edge
  <<: *node
  mem_limit: ${EDGE_MEMORY:-1g}
  environment:
    OUTPACE_COORDINATOR: coordinator:7400
    OUTPACE_METRICS_LISTEN: 0.0.0.0:9400

x-client: &client
  <<: *outpace
  profiles: [bench]
  environment:
    OUTPACE_COORDINATOR: coordinator:7400
  volumes: ["credentials:/credentials:ro", "results:/results"]

services:
  credentials:
    <<: *outpace
    build: {context: ../.., dockerfile: deploy/Dockerfile}
    command: [cluster, credentials, /credentials, --edge-copy, /edge-credentials]
    mem_limit: 256m
    volumes: ["credentials:/credentials", "edge-credentials:/edge-credentials"]

  coordinator:
    <<: *node
    command: [coordinator]
    mem_limit: ${COORDINATOR_MEMORY:-2g}
    environment:
      OUTPACE_EDGES: "5"
      OUTPACE_LISTEN: 0.0.0.0:7400
      OUTPACE_ADVERTISE: coordinator
      OUTPACE_METRICS_LISTEN: 0.0.0.0:9400
    ports: ["127.0.0.1:7400:7400"]
    volumes: ["coordinator:/data", "credentials:/credentials:ro"]

  edge-1:
    <<: *edge
    command: [edge, --id, edge-1]
    volumes: ["edge-1:/data", "edge-credentials:/credentials:ro"]

  edge-2:
    <<: *edge
    command: [edge, --id, edge-2]
    volumes: ["edge-2:/data", "edge-credentials:/credentials:ro"]

  edge-3:
    <<: *edge
    command: [edge, --id, edge-3]
    volumes: ["edge-3:/data", "edge-credentials:/credentials:ro"]

  edge-4:
    <<: *edge
    command: [edge, --id, edge-4]
    volumes: ["edge-4:/data", "edge-credentials:/credentials:ro"]

  edge-5:
    <<: *edge
    command: [edge, --id, edge-5]
    volumes: ["edge-5:/data", "edge-credentials:/credentials:ro"]

  ready:
    <<: *client
    command: [cluster, status, --wait, 5m]
    mem_limit: 256m
    depends_on: [coordinator, edge-1, edge-2, edge-3, edge-4, edge-5]

  bench:
    <<: *client
    command: [bench, --scheme, "bd-ir,uncoded", --requests, "50", --out, /results/bench, --overwrite]
    mem_limit: 2g
    environment:
      OUTPACE_COORDINATOR: coordinator:7400
      # The users run in a second process.
      OUTPACE_MEMORY: 50%
    depends_on:
      ready: {condition: service_completed_successfully}

volumes:
  credentials:
  edge-credentials:
  coordinator:
  edge-1:
  edge-2:
  edge-3:
  edge-4:
  edge-5:
  results:
