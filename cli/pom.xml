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

  <artifactId>cli</artifactId>
  <description>Argument parsing, printing and the packaged distribution.</description>

  <dependencies>
    <dependency>
      <groupId>dev.outpace</groupId>
      <artifactId>coordinator</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.outpace</groupId>
      <artifactId>edge-node</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.outpace</groupId>
      <artifactId>lab</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>me.tongfei</groupId>
      <artifactId>progressbar</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>runtime</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <execution>
            <id>distribution</id>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <ant antfile="${project.basedir}/src/dist/build.xml" inheritRefs="true">
                  <property name="project.basedir" value="${project.basedir}"/>
                  <property name="project.build.finalName" value="${project.build.finalName}"/>
                </ant>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
