# Build from the root of the checkout: docker build -f deploy/Dockerfile -t quadrille:local .
# Ubuntu packages .NET 10 itself. OR-Tools needs glibc, so Alpine will not do.
FROM ubuntu:24.04 AS build
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates dotnet-sdk-10.0
WORKDIR /source
COPY . .
# Ubuntu's SDK calls its runtime ubuntu.24.04, for which OR-Tools has no native libraries.
RUN dotnet publish src/Cli -c Release -o /app --no-self-contained -p:RunAnalyzers=false \
      -r "linux-$(dpkg --print-architecture | sed s/amd64/x64/)"

FROM ubuntu:24.04
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates aspnetcore-runtime-10.0 \
    && rm -rf /var/lib/apt/lists/* && useradd --uid 1654 --no-create-home quadrille
ENV MASSTRANSIT_USAGE_TELEMETRY=false PATH=/app:$PATH
COPY --from=build /app /app
# The user is given by number, so that Kubernetes can see that it is not root.
USER 1654
WORKDIR /tmp
EXPOSE 8642
ENTRYPOINT ["quadrille"]
CMD ["--help"]
