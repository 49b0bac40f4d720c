apiVersion: v2
name: tidefs
description: A replacement for the HDFS NameNode that runs as serverless functions
type: application
version: 0.1.0-SNAPSHOT
appVersion: 0.1.0-SNAPSHOT
dependencies:
  - name: openwhisk
    version: ~1.0.0
    repository: https://openwhisk.apache.org/charts
    condition: openwhisk.enabled
