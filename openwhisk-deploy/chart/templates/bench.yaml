{{- if and .Values.bench.enabled (not .Values.offline) }}
{{- $command := list "tidefs" "bench" "--uri" "hdfs://tidefs/"
      "--conf" "/etc/hadoop/core-site.xml" "--conf" "/etc/hadoop/hdfs-site.xml" }}
apiVersion: batch/v1
kind: Job
metadata:
  {{- include "tidefs.metadata" (list . (printf "bench-%d" .Release.Revision) "bench") | nindent 2 }}
spec:
  backoffLimit: 0
  template:
    {{- include "tidefs.pod" (dict "root" . "part" "bench" "values" .Values.bench "job" true
          "command" (concat $command (toStrings .Values.bench.args))
          "needs" (list "openwhisk" "client")) | nindent 4 }}
{{- end }}
