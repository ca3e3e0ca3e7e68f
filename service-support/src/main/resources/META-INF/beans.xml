<!-- Lets Quarkus find the beans of this module. -->
<beans xmlns="https://jakarta.ee/xml/ns/jakartaee" version="4.0"/>
