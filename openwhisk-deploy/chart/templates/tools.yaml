{{- if .Values.tools.enabled }}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "tidefs.metadata" (list . "tools") | nindent 2 }}
spec:
  replicas: 1
  # Its claim may fit only one pod at a time.
  strategy: {type: Recreate}
  selector:
    matchLabels:
      {{- include "tidefs.selector" (list . "tools") | nindent 6 }}
  template:
    {{- include "tidefs.pod" (dict "root" . "part" "tools" "values" .Values.tools
          "command" (list "bash" "-c" "trap 'kill $!' TERM; sleep infinity & wait")
          "needs" (list "settings" "store" "peer" "openwhisk" "client" "files")) | nindent 4 }}
{{- end }}
