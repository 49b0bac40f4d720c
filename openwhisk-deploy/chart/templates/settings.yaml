apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "tidefs.metadata" (list . "settings") | nindent 2 }}
data:
  {{- range $part := list "deploy" "tools" "shim" "gateway" "console" "datanode" "zk" }}
  {{ $part }}.properties: |
    {{- include "tidefs.properties" (list $ $part) | trim | nindent 4 }}
  {{- end }}
  dfs.exclude: {{ join "\n" .Values.shim.exclude | toJson }}
