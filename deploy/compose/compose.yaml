# docker compose -f deploy/compose/compose.yaml up --build --detach
# docker compose -f deploy/compose/compose.yaml run --name outpace-bench bench
# docker cp outpace-bench:/results/bench report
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

x-dial: &dial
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
    volumes: ["credentials:/credentials", "edge-credentials:/edge-credentials"]

  coordinator:
    <<: *node
    command: [coordinator]
    environment:
      OUTPACE_EDGES: "5"
      OUTPACE_LISTEN: 0.0.0.0:7400
      OUTPACE_ADVERTISE: coordinator
      OUTPACE_METRICS_LISTEN: 0.0.0.0:9400
    ports: ["127.0.0.1:7400:7400"]
    volumes: ["coordinator:/data", "credentials:/credentials:ro"]

  edge-1:
    <<: *node
    command: [edge, --id, edge-1]
    environment: *dial
    volumes: ["edge-1:/data", "edge-credentials:/credentials:ro"]

  edge-2:
    <<: *node
    command: [edge, --id, edge-2]
    environment: *dial
    volumes: ["edge-2:/data", "edge-credentials:/credentials:ro"]

  edge-3:
    <<: *node
    command: [edge, --id, edge-3]
    environment: *dial
    volumes: ["edge-3:/data", "edge-credentials:/credentials:ro"]

  edge-4:
    <<: *node
    command: [edge, --id, edge-4]
    environment: *dial
    volumes: ["edge-4:/data", "edge-credentials:/credentials:ro"]

  edge-5:
    <<: *node
    command: [edge, --id, edge-5]
    environment: *dial
    volumes: ["edge-5:/data", "edge-credentials:/credentials:ro"]

  ready:
    <<: *client
    command: [cluster, status, --wait, 5m]
    depends_on: [coordinator, edge-1, edge-2, edge-3, edge-4, edge-5]

  bench:
    <<: *client
    command: [bench, --scheme, "bd-ir,uncoded", --requests, "50", --out, /results/bench, --overwrite]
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
