# From the repository's root:  docker build -f deploy/container/Dockerfile -t plateau .
# Add what your likelihood imports in an image of your own, FROM plateau.
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN deploy/build-linux.sh linux-x64

FROM python:3.13-slim
COPY --from=build /source/artifacts/plateau-linux-x64 /opt/plateau
RUN ln -s /opt/plateau/plateau /usr/local/bin/plateau && useradd --uid 1000 --create-home plateau
USER 1000
WORKDIR /campaign
ENTRYPOINT ["plateau"]
