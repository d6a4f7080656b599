<?xml version="1.0" encoding="UTF-8"?>
<!-- Lays out the distribution. Maven runs this in the package phase of the cli module. -->
<project name="distribution" default="archive">
  <property name="root" location="${project.basedir}/.."/>
  <property name="staging" location="${project.build.directory}/staging"/>
  <property name="unpacked" location="${project.build.directory}/outpace"/>
  <property name="name" value="outpace-${project.version}"/>
  <property name="scripts" value="bin/*,**/*.sh,**/*.sbatch"/>

  <target name="stage">
    <delete dir="${staging}"/>
    <copy todir="${staging}">
      <fileset dir="${project.basedir}/src/dist" includes="bin/**,conf/**"/>
      <fileset dir="${root}" includes="README.md,LICENSE*,docs/**,examples/**,deploy/**"
               excludes="deploy/pom.xml,deploy/src/**,**/target/**,**/.outpace/**,**/credentials/**"/>
      <fileset dir="${root}" includes="python/pyproject.toml,python/README.md,python/src/outpace/**"
               excludes="**/__pycache__/**"/>
    </copy>
    <copy todir="${staging}/proto" file="${root}/proto/src/main/proto/outpace/v1/inference.proto"/>
    <copy todir="${staging}/lib" flatten="true">
      <restrict>
        <path refid="maven.runtime.classpath"/>
        <name name="*.jar"/>
      </restrict>
      <file file="${project.build.directory}/${project.build.finalName}.jar"/>
    </copy>
    <chmod perm="755" dir="${staging}" includes="${scripts}"/>

    <exec executable="git" dir="${root}" outputproperty="described" errorproperty="git.error"
          resultproperty="git.result" failifexecutionfails="false">
      <arg line="--git-dir=.git describe --always --dirty --abbrev=12 --exclude=*"/>
    </exec>
    <condition property="commit" value="${described}" else="unknown">
      <equals arg1="${git.result}" arg2="0"/>
    </condition>
    <echo file="${staging}/VERSION"
          message="format=1${line.separator}version=${project.version}${line.separator}commit=${commit}${line.separator}"/>

    <mkdir dir="${staging}/completion"/>
    <java classname="dev.outpace.cli.Main" classpath="${staging}/lib/*" fork="true" failonerror="true"
          jvm="${java.home}/bin/java" output="${staging}/completion/outpace.bash" logError="true">
      <jvmarg value="-XX:TieredStopAtLevel=1"/>
      <arg value="completion"/>
    </java>
  </target>

  <!-- The old files are unlinked, never overwritten, so a running cluster keeps the jars it has open. -->
  <target name="unpack" depends="stage">
    <touch file="${staging}/.built"/>
    <delete dir="${unpacked}"/>
    <move file="${staging}" tofile="${unpacked}"/>
  </target>

  <target name="archive" depends="unpack" unless="archive.skip">
    <tar destfile="${project.build.directory}/${name}.tar.gz" compression="gzip" longfile="posix">
      <tarfileset dir="${unpacked}" prefix="${name}" includes="${scripts}" filemode="755"/>
      <tarfileset dir="${unpacked}" prefix="${name}" excludes="${scripts},.built"/>
    </tar>
  </target>
</project>
