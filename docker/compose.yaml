# WORKERS=3 SCENARIO=large.yaml docker compose -f docker/compose.yaml up --build --exit-code-from coordinator
#
# Workers never exit by themselves, so --exit-code-from stops them when the run ends. It stops everything when any
# container exits, which is why the key is made by the coordinator and not by a service of its own.
name: wsnemu

services:
  coordinator:
    image: wsnemu:local
    build:
      context: ..
      dockerfile: docker/Dockerfile
    entrypoint:
      - tini
      - --
      - sh
      - -c
      - >-
        { test -f /keys/cluster.key || dotnet /app/wsnemu.dll key /keys/cluster.key; }
        && exec dotnet /app/wsnemu.dll "$$@"
      - wsnemu
    command:
      - run
      - /scenarios/${SCENARIO:-large.yaml}
      - --listen=coordinator:7400
      - --bind=0.0.0.0:7400
      - --expect=${WORKERS:-2}
      - --key=/keys/cluster.key
    healthcheck:
      test: [CMD, test, -s, /keys/cluster.key]
      interval: 1s
      retries: 120
    volumes:
      - keys:/keys
      - ../config/scenarios:/scenarios:ro
      - results:/data

  worker:
    image: wsnemu:local
    pull_policy: never
    depends_on:
      coordinator:
        condition: service_healthy
    command:
      - worker
      - --join=coordinator:7400
      - --key=/keys/cluster.key
    deploy:
      replicas: ${WORKERS:-2}
    volumes:
      - keys:/keys:ro

volumes:
  keys:
  results:
