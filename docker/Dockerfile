# Build from the repository's root: docker build -f docker/Dockerfile -t wsnemu .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish Emulator.Host --configuration Release --output /app -p:UseAppHost=false

FROM mcr.microsoft.com/dotnet/runtime:10.0
# Process 1 ignores every signal for which it has no handler, and inherits orphans, so an init takes that place.
RUN apt-get update && apt-get install --yes --no-install-recommends tini && rm -rf /var/lib/apt/lists/*
COPY --from=build /app /app
# A new volume takes the owner of the folder that it covers.
RUN mkdir /data /keys && chown "$APP_UID" /data /keys
USER $APP_UID
WORKDIR /data
ENTRYPOINT ["tini", "--", "dotnet", "/app/wsnemu.dll"]
