{{ include "tidefs.service" (list . "shim") }}
  ports:
    - {name: rpc, port: 8022, targetPort: rpc}
{{- if not .Values.offline }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "tidefs.metadata" (list . "shim") | nindent 2 }}
spec:
  # DataNodes obey one shim, so the old one ends before the new one starts.
  replicas: 1
  strategy: {type: Recreate}
  selector:
    matchLabels:
      {{- include "tidefs.selector" (list . "shim") | nindent 6 }}
  template:
    {{- include "tidefs.pod" (dict "root" . "part" "shim" "values" .Values.shim
          "command" (list "tidefs" "serve" "shim" "--settings" "/etc/tidefs/shim.properties")
          "needs" (list "settings" "store" "openwhisk")
          "ports" (dict "rpc" 8022 "links" 7122)
          "live" (dict "tcpSocket" (dict "port" "rpc"))) | nindent 4 }}
{{- end }}
