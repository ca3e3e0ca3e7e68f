<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.longpole</groupId>
    <artifactId>longpole</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>cache-core</artifactId>
  <description>Policies, cost models and query normalisation: plain Java with no framework, I/O or clock</description>

  <dependencies>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
