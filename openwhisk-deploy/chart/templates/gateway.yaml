{{ include "tidefs.service" (list . "gateway") }}
  ports:
    - {name: rpc, port: 8020, targetPort: rpc}
    - {name: webhdfs, port: 9870, targetPort: webhdfs}
{{- if not .Values.offline }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "tidefs.metadata" (list . "gateway") | nindent 2 }}
spec:
  replicas: {{ int .Values.gateway.replicas }}
  selector:
    matchLabels:
      {{- include "tidefs.selector" (list . "gateway") | nindent 6 }}
  template:
    {{- include "tidefs.pod" (dict "root" . "part" "gateway" "values" .Values.gateway
          "command" (list "tidefs" "serve" "gateway" "--settings" "/etc/tidefs/gateway.properties")
          "needs" (list "settings" "openwhisk")
          "ports" (dict "rpc" 8020 "webhdfs" 9870 "links" 7120)
          "live" (dict "tcpSocket" (dict "port" "rpc"))) | nindent 4 }}
---
{{ include "tidefs.disruptionBudget" (list . "gateway") }}
{{- end }}
