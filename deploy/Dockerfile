# From the repository's root: docker build -f deploy/Dockerfile -t scclust .
# The two images are Microsoft's .NET 10 SDK and ASP.NET Core runtime.
ARG SDK_IMAGE=mcr.microsoft.com/dotnet/sdk:10.0
ARG RUNTIME_IMAGE=mcr.microsoft.com/dotnet/aspnet:10.0

FROM ${SDK_IMAGE} AS build
WORKDIR /source
COPY .editorconfig Directory.* global.json README.md ./
COPY src src
# The client's output holds the silo too, so one image serves the silos and the jobs that submit to them.
RUN dotnet publish src/Client -c Release -o /app --use-current-runtime -p:PublishReadyToRun=true

FROM ${RUNTIME_IMAGE}
WORKDIR /app
COPY --from=build /app .
USER 1654
ENTRYPOINT ["/app/ScClust.Silo"]
