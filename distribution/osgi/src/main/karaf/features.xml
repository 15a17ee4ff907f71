<?xml version="1.0" encoding="UTF-8"?>
<features name="polyad" xmlns="http://karaf.apache.org/xmlns/features/v1.6.0">
  <feature name="polyad-core" version="1.1.0" description="The API, the engine and the host">
    <bundle>mvn:dev.polyad/framework-api/1.1.0</bundle>
    <bundle>mvn:dev.polyad/framework-core/1.1.0</bundle>
    <bundle>mvn:dev.polyad/polyad-osgi/1.1.0</bundle>
  </feature>
  <feature name="polyad-cp" version="1.1.0" description="CP models">
    <feature>polyad-core</feature>
    <bundle>mvn:dev.polyad/module-cp/1.1.0</bundle>
  </feature>
  <feature name="polyad-hooi" version="1.1.0" description="Tucker models, and compression for the others">
    <feature>polyad-core</feature>
    <bundle>mvn:dev.polyad/module-hooi/1.1.0</bundle>
  </feature>
  <feature name="polyad-btd" version="1.1.0" description="Block term models">
    <feature>polyad-core</feature>
    <bundle>mvn:dev.polyad/module-btd/1.1.0</bundle>
  </feature>
  <feature name="polyad-sopd" version="1.1.0" description="Symmetric models">
    <feature>polyad-core</feature>
    <bundle>mvn:dev.polyad/module-sopd/1.1.0</bundle>
  </feature>
  <feature name="polyad-complex" version="1.1.0" description="Models of complex data">
    <feature>polyad-core</feature>
    <bundle>mvn:dev.polyad/module-complex/1.0.0</bundle>
  </feature>
  <feature name="polyad-parafac2" version="1.1.0" description="PARAFAC2 models">
    <feature>polyad-core</feature>
    <bundle>mvn:dev.polyad/module-parafac2/1.0.0</bundle>
  </feature>
  <feature name="polyad-receptor" version="1.1.0" description="Receptor models">
    <feature>polyad-core</feature>
    <bundle dependency="true">mvn:com.fasterxml.jackson.core/jackson-core/2.23.0</bundle>
    <bundle>mvn:dev.polyad/module-receptor/1.1.0</bundle>
  </feature>
  <feature name="polyad-audio" version="1.1.0" description="Sound separation">
    <feature>polyad-cp</feature>
    <bundle>mvn:dev.polyad/module-audio/1.1.0</bundle>
  </feature>
  <feature name="polyad-io" version="1.1.0" description="File formats">
    <feature>polyad-core</feature>
    <bundle dependency="true">mvn:com.fasterxml.jackson.core/jackson-core/2.23.0</bundle>
    <bundle>mvn:dev.polyad/module-io/1.1.0</bundle>
  </feature>
  <feature name="polyad-xls" version="1.1.0" description="Old Excel workbooks">
    <feature>polyad-io</feature>
    <bundle>mvn:dev.polyad/module-xls/1.0.0</bundle>
  </feature>
  <feature name="polyad-fluorescence" version="1.1.0" description="Fluorescence corrections and results">
    <feature>polyad-cp</feature>
    <feature>polyad-io</feature>
    <bundle>mvn:dev.polyad/module-fluorescence/1.0.0</bundle>
  </feature>
  <feature name="polyad-report" version="1.1.0" description="HTML reports">
    <feature>polyad-core</feature>
    <bundle>mvn:dev.polyad/polyad-report/1.1.0</bundle>
  </feature>
  <feature name="polyad" version="1.1.0" description="Every module that runs in one process">
    <feature>polyad-cp</feature>
    <feature>polyad-hooi</feature>
    <feature>polyad-btd</feature>
    <feature>polyad-sopd</feature>
    <feature>polyad-complex</feature>
    <feature>polyad-parafac2</feature>
    <feature>polyad-receptor</feature>
    <feature>polyad-audio</feature>
    <feature>polyad-io</feature>
    <feature>polyad-xls</feature>
    <feature>polyad-fluorescence</feature>
    <feature>polyad-report</feature>
  </feature>
</features>
