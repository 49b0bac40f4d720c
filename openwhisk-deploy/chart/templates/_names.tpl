{{/* Templates that take a list get the root context first. */}}

{{/* The labels that select a part's pods: (list $ "shim"). */}}
{{- define "tidefs.selector" -}}
app.kubernetes.io/name: tidefs
app.kubernetes.io/instance: {{ (first .).Release.Name | quote }}
app.kubernetes.io/component: {{ last . }}
{{- end }}

{{/* The name, namespace and labels of a part's object: (list $ "shim"), or with a name in between. */}}
{{- define "tidefs.metadata" -}}
{{- $root := first . -}}
name: {{ $root.Release.Name }}-{{ index . 1 }}
namespace: {{ $root.Release.Namespace | quote }}
labels:
  {{- include "tidefs.selector" . | nindent 2 }}
  app.kubernetes.io/version: {{ $root.Chart.AppVersion | quote }}
  app.kubernetes.io/managed-by: {{ $root.Release.Service }}
{{- end }}

{{/* A Service's name, as pods of any namespace resolve it: (list $ "shim"). */}}
{{- define "tidefs.host" -}}
{{ (first .).Release.Name }}-{{ last . }}.{{ (first .).Release.Namespace }}.svc
{{- end }}

{{- define "tidefs.tag" -}}
{{ .Values.images.tag | default .Chart.AppVersion }}
{{- end }}

{{- define "tidefs.storeUrl" -}}
{{- if .Values.ndb.enabled -}}
jdbc:mariadb://{{ include "tidefs.host" (list . "ndb-mysqld") }}:3306/tidefs
{{- else -}}
{{ .Values.store.url }}
{{- end }}
{{- end }}

{{/* The host of one ZooKeeper server: (list $ 0). OpenWhisk's ZooKeeper has taken the longer name. */}}
{{- define "tidefs.zooKeeperHost" -}}
{{ (first .).Release.Name }}-zk-{{ last . }}.{{ include "tidefs.host" (list (first .) "zk") }}
{{- end }}

{{- define "tidefs.zooKeeperHosts" -}}
{{- $hosts := list }}
{{- range until (int .Values.zookeeper.replicas) }}
{{- $hosts = append $hosts (printf "%s:2181" (include "tidefs.zooKeeperHost" (list $ .))) }}
{{- end }}
{{- .Values.zookeeper.hosts | default (join "," $hosts) }}
{{- end }}

{{- define "tidefs.openWhiskUrl" -}}
{{- if .Values.openwhisk.enabled -}}
http://{{ include "tidefs.host" (list . "controller") }}:{{ .Values.openwhisk.controller.port }}
{{- else -}}
{{ .Values.existingOpenwhisk.url }}
{{- end }}
{{- end }}

{{/* Where each secret is, as the name and key of a Secret. */}}
{{- define "tidefs.secrets" -}}
{{- $generated := printf "%s-generated" .Release.Name -}}
{{- with .Values.store.passwordSecret }}
store: {{ empty .name | ternary (dict "name" $generated "key" "store-password") . | toJson }}
{{- end }}
{{- with .Values.function.peerSecret }}
peer: {{ empty .name | ternary (dict "name" $generated "key" "peer-secret") . | toJson }}
{{- end }}
{{- if .Values.openwhisk.enabled }}
openwhisk: {name: {{ .Release.Name }}-whisk.auth, key: guest}
{{- else }}
openwhisk: {{ toJson .Values.existingOpenwhisk.authSecret }}
{{- end }}
{{- end }}
