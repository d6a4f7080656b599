# A second coordinator, on top of compose.yaml:
# docker compose -f deploy/compose/compose.yaml -f deploy/compose/two-coordinators.yaml up --build --detach
x-both: &both coordinator:7400,coordinator-2:7400

x-dial: &dial
  environment:
    OUTPACE_COORDINATOR: *both

services:
  coordinator:
    environment:
      OUTPACE_PEERS: *both

  coordinator-2:
    image: outpace
    read_only: true
    tmpfs: ["/tmp:exec"]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped
    stop_grace_period: 20s
    depends_on:
      credentials: {condition: service_completed_successfully}
    command: [coordinator, --id, coordinator-2]
    mem_limit: ${COORDINATOR_MEMORY:-2g}
    environment:
      # As many as in compose.yaml.
      OUTPACE_EDGES: "5"
      OUTPACE_PEERS: *both
      OUTPACE_LISTEN: 0.0.0.0:7400
      OUTPACE_ADVERTISE: coordinator-2
      OUTPACE_METRICS_LISTEN: 0.0.0.0:9400
    ports: ["127.0.0.1:7401:7400"]
    volumes: ["coordinator-2:/data", "credentials:/credentials:ro"]

  edge-1: *dial
  edge-2: *dial
  edge-3: *dial
  edge-4: *dial
  edge-5: *dial
  bench: *dial

  ready:
    <<: *dial
    depends_on: [coordinator-2]

volumes:
  coordinator-2:
