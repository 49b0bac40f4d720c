apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "tidefs.metadata" (list . "client") | nindent 2 }}
data:
  core-site.xml: |
    <?xml version="1.0" encoding="UTF-8"?>
    <configuration>
      <property><name>fs.defaultFS</name><value>hdfs://tidefs</value></property>
    </configuration>
  hdfs-site.xml: |
    <?xml version="1.0" encoding="UTF-8"?>
    <configuration>
      {{- range $name, $value := include "tidefs.settings" (list . "client") | fromJson }}
      <property><name>{{ html $name }}</name><value>{{ html $value | replace "\n" "&#10;" | replace "\r" "&#13;" }}</value></property>
      {{- end }}
    </configuration>
