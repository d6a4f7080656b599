# From the root of a checkout or of the unpacked package:
#   docker build -f deploy/Dockerfile -t outpace .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN if [ -f pom.xml ]; then ./outpace --version && cd cli/target/outpace; fi \
    && mkdir /package && cp -R bin conf lib examples VERSION /package && chmod -R a+rX /package

FROM eclipse-temurin:17-jre
COPY --from=build /package /opt/outpace
# A new volume takes the owner of the folder that it covers.
RUN install -d -o 10001 -g 10001 /data /credentials /edge-credentials /results
USER 10001:10001
WORKDIR /data
ENV OUTPACE_CREDENTIALS=/credentials OUTPACE_JAVA_OPTS=-XX:MaxRAMPercentage=70
EXPOSE 7400 9400
ENTRYPOINT ["/opt/outpace/bin/outpace"]
CMD ["--help"]
