<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.outpace</groupId>
    <artifactId>outpace</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>system-tests</artifactId>
  <description>The tests that need several roles: real processes, and the seeded simulation.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <outpace.home>${maven.multiModuleProjectDirectory}/cli/target/outpace</outpace.home>
    <!-- Tests of real processes often wait, for heartbeats and delays, so two classes run at once. -->
    <it.forks>2</it.forks>
    <!-- Failsafe does not heed -DskipTests by itself. -->
    <skipTests>false</skipTests>
    <skipITs>${skipTests}</skipITs>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.outpace</groupId>
      <artifactId>cli</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.commonmark</groupId>
      <artifactId>commonmark</artifactId>
      <version>0.24.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <!-- No other module is left to use the second core. -->
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <forkCount>2</forkCount>
        </configuration>
      </plugin>
      <!-- The class archives halve the cost of every start. An experiment's command waits until they
           are made, whereas the others leave that to idle time, of which the tests leave none. -->
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <execution>
            <id>class-archives</id>
            <phase>pre-integration-test</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <skip>${skipITs}</skip>
              <target>
                <exec executable="${outpace.home}/bin/outpace" outputproperty="help" logError="true"
                      failonerror="true">
                  <env key="JAVA_HOME" value="${java.home}"/>
                  <arg line="bench --help"/>
                </exec>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- The *IT tests run the packaged product as real processes. -->
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <version>3.6.1</version>
        <configuration>
          <!-- The optimising compiler would take a core from the processes under test. -->
          <argLine>${test.jvm} -XX:TieredStopAtLevel=1</argLine>
          <forkCount>${it.forks}</forkCount>
          <!-- SshIT, SlurmIT and StorageIT are long, and should not be the last to start. -->
          <runOrder>reversealphabetical</runOrder>
          <systemPropertyVariables>
            <outpace.home>${outpace.home}</outpace.home>
            <outpace.root>${maven.multiModuleProjectDirectory}</outpace.root>
            <outpace.version>${project.version}</outpace.version>
            <outpace.repository>${settings.localRepository}</outpace.repository>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <execution>
            <id>side-by-side</id>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- A slow test that is also tagged "exclusive" gets the machine to itself. -->
    <profile>
      <id>slow</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-failsafe-plugin</artifactId>
            <executions>
              <execution>
                <id>side-by-side</id>
                <configuration>
                  <excludedGroups>exclusive</excludedGroups>
                </configuration>
              </execution>
              <execution>
                <id>exclusive</id>
                <goals>
                  <goal>integration-test</goal>
                </goals>
                <configuration>
                  <groups>exclusive</groups>
                  <forkCount>1</forkCount>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
