{{- if and .Values.datanodes.enabled (not .Values.offline) }}
{{- /* It listens before it has registered, and an upgrade must not take the next one yet. */}}
{{- $request := "GET /jmx?qry=Hadoop:service=DataNode,name=DataNodeInfo HTTP/1.0\\r\\nHost: localhost\\r\\n\\r\\n" }}
{{- $isRegistered := printf "exec 3<>/dev/tcp/$POD_IP/9864 && printf '%s' >&3 && timeout 4 grep -q 'ActorState[^,]*RUNNING' <&3" $request }}
apiVersion: v1
kind: Service
metadata:
  {{- include "tidefs.metadata" (list . "datanode") | nindent 2 }}
spec:
  # It gives each pod the name that WebHDFS redirects to.
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    {{- include "tidefs.selector" (list . "datanode") | nindent 4 }}
  ports:
    - {name: http, port: 9864, targetPort: http}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "tidefs.metadata" (list . "datanode") | nindent 2 }}
spec:
  serviceName: {{ .Release.Name }}-datanode
  replicas: {{ int .Values.datanodes.replicas }}
  podManagementPolicy: Parallel
  # Time for its block report, and for instances to learn its new address.
  minReadySeconds: 30
  selector:
    matchLabels:
      {{- include "tidefs.selector" (list . "datanode") | nindent 6 }}
  template:
    {{- include "tidefs.pod" (dict "root" . "part" "datanode" "values" .Values.datanodes
          "command" (list "tidefs" "serve" "datanode" "--settings" "/etc/tidefs/datanode.properties")
          "needs" (list "settings" "data")
          "ports" (dict "transfer" 9866 "ipc" 9867 "http" 9864)
          "live" (dict "tcpSocket" (dict "port" "ipc"))
          "ready" (dict "exec" (dict "command" (list "bash" "-c" $isRegistered)))) | nindent 4 }}
  volumeClaimTemplates:
    - metadata: {name: data}
      spec:
        {{- include "tidefs.claim" .Values.datanodes.storage | nindent 8 }}
---
{{ include "tidefs.disruptionBudget" (list . "datanode") }}
{{- end }}
