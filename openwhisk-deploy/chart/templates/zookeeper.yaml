{{- if not .Values.zookeeper.hosts }}
{{- /* A server listens without a quorum too, but then has no mode. */}}
{{- $hasQuorum := "exec 3<>/dev/tcp/$POD_IP/2181 && printf srvr >&3 && grep ^Mode: <&3" }}
apiVersion: v1
kind: Service
metadata:
  {{- include "tidefs.metadata" (list . "zk") | nindent 2 }}
spec:
  clusterIP: None
  # No server is ready until they have found each other.
  publishNotReadyAddresses: true
  selector:
    {{- include "tidefs.selector" (list . "zk") | nindent 4 }}
  ports:
    - {name: client, port: 2181, targetPort: client}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "tidefs.metadata" (list . "zk") | nindent 2 }}
spec:
  serviceName: {{ .Release.Name }}-zk
  replicas: {{ int .Values.zookeeper.replicas }}
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      {{- include "tidefs.selector" (list . "zk") | nindent 6 }}
  template:
    {{- include "tidefs.pod" (dict "root" . "part" "zk" "values" .Values.zookeeper
          "command" (list "tidefs" "serve" "zookeeper" "--settings" "/etc/tidefs/zk.properties")
          "needs" (list "settings" "data")
          "ports" (dict "client" 2181 "quorum" 2888 "election" 3888)
          "live" (dict "tcpSocket" (dict "port" "client"))
          "ready" (dict "exec" (dict "command" (list "bash" "-c" $hasQuorum)))) | nindent 4 }}
  volumeClaimTemplates:
    - metadata: {name: data}
      spec:
        {{- include "tidefs.claim" .Values.zookeeper.storage | nindent 8 }}
---
{{ include "tidefs.disruptionBudget" (list . "zk") }}
{{- end }}
