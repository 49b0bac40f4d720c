{{- if and .Values.console.enabled (not .Values.offline) }}
apiVersion: v1
kind: Service
metadata:
  {{- include "tidefs.metadata" (list . "console") | nindent 2 }}
  annotations:
    prometheus.io/scrape: "true"
    prometheus.io/port: "9880"
spec:
  selector:
    {{- include "tidefs.selector" (list . "console") | nindent 4 }}
  ports:
    - {name: http, port: 9880, targetPort: http}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "tidefs.metadata" (list . "console") | nindent 2 }}
spec:
  replicas: 1
  selector:
    matchLabels:
      {{- include "tidefs.selector" (list . "console") | nindent 6 }}
  template:
    {{- include "tidefs.pod" (dict "root" . "part" "console" "values" .Values.console
          "command" (list "tidefs" "serve" "console" "--settings" "/etc/tidefs/console.properties")
          "needs" (list "settings" "store")
          "ports" (dict "http" 9880)
          "live" (dict "httpGet" (dict "port" "http" "path" "/health"))) | nindent 4 }}
{{- end }}
