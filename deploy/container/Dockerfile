# From the repository's root:  docker build -f deploy/container/Dockerfile -t plateau .
# Add what your likelihood imports in an image of your own, FROM plateau.
FROM --platform=$BUILDPLATFORM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
ARG TARGETARCH
RUN runtime=linux-$(echo "${TARGETARCH:-amd64}" | sed s/amd64/x64/) && deploy/build-linux.sh "$runtime" \
    && mv "artifacts/plateau-$runtime" /plateau && cp deploy/container/until-verdict.sh /plateau

FROM python:3.13-slim
COPY --from=build /plateau /opt/plateau
RUN ln -s /opt/plateau/plateau /usr/local/bin/plateau && useradd --uid 1000 --create-home plateau
USER 1000
WORKDIR /campaign
ENTRYPOINT ["plateau"]
