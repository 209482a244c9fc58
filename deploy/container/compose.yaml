# A coordinator and three workers on the folder that holds campaign.yaml:
#   CAMPAIGN=$PWD/examples/desi-bao OWNER=$(id -u) docker compose -f deploy/container/compose.yaml up
x-node: &node
  image: plateau
  build: {context: ../.., dockerfile: deploy/container/Dockerfile}
  init: true
  user: "${OWNER:-1000}"
  volumes: ["${CAMPAIGN:?name the folder that holds campaign.yaml}:/campaign"]
  # Compose's own restarts cannot tell a verdict from a failure.
  entrypoint: [/opt/plateau/until-verdict.sh]

services:
  coordinator:
    <<: *node
    command: [run, campaign.yaml, --out, out, --walkers, "0", --listen, "coordinator:7700"]
  worker:
    <<: *node
    command: [worker, --ticket, out/join.ticket, --walkers, "2"]
    deploy: {replicas: 3}
