{{- /* The operator runs SQL only from ConfigMaps, which are no place for a password. */}}
{{- define "tidefs.accountContainer" -}}
- name: account
  image: {{ toJson .Values.ndb.image }}
  command:
    - bash
    - -c
    {{- /* Kubernetes would expand $(NAME), and turns $$ back into $. */}}
    - {{ .Files.Get "files/create-account" | replace "$" "$$" | toJson }}
  resources: {{ toJson .Values.deploy.resources }}
  {{- include "tidefs.confinement" . | nindent 2 }}
  env:
    - name: STORE_HOST
      value: {{ include "tidefs.host" (list . "ndb-mysqld") }}
    - name: STORE_USER
      value: {{ toJson .Values.store.user }}
    - name: STORE_PASSWORD
      valueFrom: {secretKeyRef: {{ (include "tidefs.secrets" . | fromYaml).store | toJson }}}
    - name: MYSQL_PWD
      valueFrom: {secretKeyRef: {name: {{ .Release.Name }}-ndb-mysqld-root-password, key: password}}
    - name: WAIT_SECONDS
      value: {{ mul 60 .Values.deploy.waitMinutes | quote }}
{{- end }}

{{- $command := list "tidefs" "deploy" "--settings" "/etc/tidefs/deploy.properties" }}
{{- if or .Values.ndb.enabled (not .Values.offline) }}
# No hook: with --wait, Helm would run one only after the shim is ready, which needs this job.
apiVersion: batch/v1
kind: Job
metadata:
  {{- include "tidefs.metadata" (list . (printf "deploy-%d" .Release.Revision) "deploy") | nindent 2 }}
spec:
  backoffLimit: 2
  template:
    {{- include "tidefs.pod" (dict "root" . "part" "deploy" "values" .Values.deploy "job" true
          "init" (.Values.ndb.enabled | ternary (include "tidefs.accountContainer" .) "")
          "command" (.Values.offline | ternary (list "true") $command)
          "needs" (list "settings" "store" "peer" "openwhisk")) | nindent 4 }}
{{- end }}
