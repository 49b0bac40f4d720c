{{- define "tidefs.ndbPod" -}}
ndbPodSpec: {{ pick . "resources" "nodeSelector" "tolerations" | toJson }}
{{- end }}

{{- if .Values.ndb.enabled }}
{{- with .Values.ndb }}
apiVersion: mysql.oracle.com/v1
kind: NdbCluster
metadata:
  {{- include "tidefs.metadata" (list $ "ndb") | nindent 2 }}
  annotations:
    # When this object goes, the operator deletes the data nodes' volumes, and the namespace with them.
    helm.sh/resource-policy: keep
spec:
  image: {{ toJson .image }}
  redundancyLevel: {{ int .redundancyLevel }}
  managementNode:
    {{- include "tidefs.ndbPod" .managementNodes | nindent 4 }}
  dataNode:
    nodeCount: {{ int .dataNodes.replicas }}
    config: {{ toJson .dataNodes.config }}
    {{- include "tidefs.ndbPod" .dataNodes | nindent 4 }}
    # Without a claim, the data would be in an emptyDir.
    pvcSpec:
      {{- include "tidefs.claim" .dataNodes.storage | nindent 6 }}
  mysqlNode:
    nodeCount: {{ int .sqlNodes.replicas }}
    {{- include "tidefs.ndbPod" .sqlNodes | nindent 4 }}
    myCnf: |
      [mysqld]
      max_connections={{ int .sqlNodes.maxConnections }}
{{- end }}
{{- end }}
