{{- /* What the schema cannot say, or not clearly. This file makes no object. */}}
{{- $values := .Values }}
{{- if not (regexMatch "^[a-z][-a-z0-9]{0,31}$" .Release.Name) }}
{{- fail "The release's name must start with a letter, and have at most 32 letters, digits and dashes" }}
{{- end }}

{{- if $values.ndb.enabled }}
  {{- if $values.store.url }}
  {{- fail "store.url needs ndb.enabled=false" }}
  {{- end }}
  {{- if mod (int $values.ndb.dataNodes.replicas) (int $values.ndb.redundancyLevel) }}
  {{- fail "ndb.dataNodes.replicas must be a multiple of ndb.redundancyLevel" }}
  {{- end }}
  {{- if eq $values.store.user "root" }}
  {{- fail "store.user must not be root, whose password belongs to the NDB Operator" }}
  {{- end }}
{{- else if not (and $values.store.url $values.store.passwordSecret.name) }}
  {{- fail "With ndb.enabled=false, set store.url and store.passwordSecret.name" }}
{{- end }}
{{- if regexMatch "(?i)password[0-9]*=|@" $values.store.url }}
{{- fail "store.url goes into a ConfigMap, so it must hold no password; use store.passwordSecret" }}
{{- end }}

{{- range $part := list "function" "zookeeper" "shim" "gateway" "console" "datanodes" "client" }}
  {{- range $name, $_ := (get $values $part).settings }}
    {{- if regexMatch "(?i)(password|secret)$" $name }}
    {{- fail (printf "%s.settings goes into a ConfigMap, so it must not hold %s" $part $name) }}
    {{- end }}
  {{- end }}
{{- end }}

{{- if $values.openwhisk.enabled }}
  {{- $whisk := $values.openwhisk.whisk }}
  {{- $factory := $values.openwhisk.invoker.containerFactory }}
  {{- range $name := list "system" "guest" }}
    {{- $key := get $whisk.auth $name }}
    {{- $isSample := regexMatch "^(789c46b1|23bc46b1)-" $key }}
    {{- if or $isSample (not (regexMatch "^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}:[0-9A-Za-z]{64}$" $key)) }}
    {{- fail (printf "Set openwhisk.whisk.auth.%s to a key of your own: a UUID, a colon, and 64 letters or digits" $name) }}
    {{- end }}
  {{- end }}
  {{- if eq (trunc 36 $whisk.auth.system) (trunc 36 $whisk.auth.guest) }}
  {{- fail "openwhisk.whisk.auth.system and .guest must have different UUIDs" }}
  {{- end }}
  {{- if not (regexMatch "^[0-9A-Za-z]{16,}$" (toString $values.openwhisk.db.auth.password)) }}
  {{- fail "Set openwhisk.db.auth.password to at least 16 letters or digits: CouchDB holds the store's password" }}
  {{- end }}
  {{- if $values.existingOpenwhisk.url }}
  {{- fail "existingOpenwhisk.url needs openwhisk.enabled=false" }}
  {{- end }}
  {{- if ne $factory.impl "kubernetes" }}
  {{- fail "openwhisk.invoker.containerFactory.impl must be kubernetes: Docker's containers are no pods, and are frozen when idle" }}
  {{- end }}
  {{- if and $factory.kubernetes.isolateUserActions (not $values.networkPolicy.enabled) }}
  {{- fail "isolateUserActions needs networkPolicy.enabled, or no instance reaches the store" }}
  {{- end }}
  {{- range $name, $limit := dict "whisk.limits.actions.memory.max" $whisk.limits.actions.memory.max "whisk.containerPool.userMemory" $whisk.containerPool.userMemory }}
    {{- if gt (int $values.function.memoryMb) (int (trimSuffix "m" $limit)) }}
    {{- fail (printf "function.memoryMb must not exceed openwhisk.%s" $name) }}
    {{- end }}
  {{- end }}
  {{- $room := mul (trimSuffix "m" $whisk.containerPool.userMemory) ($factory.kubernetes.replicaCount | default 1) }}
  {{- if gt (mul $values.function.deployments $values.function.memoryMb) $room }}
  {{- fail "function.deployments instances do not fit into the invokers' openwhisk.whisk.containerPool.userMemory, and would evict each other" }}
  {{- end }}
  {{- with lookup "v1" "Secret" .Release.Namespace (printf "%s-whisk.auth" .Release.Name) }}
    {{- if ne .data.guest (b64enc $whisk.auth.guest) }}
    {{- fail "openwhisk.whisk.auth.guest cannot change: OpenWhisk reads it only when it is installed" }}
    {{- end }}
  {{- end }}
{{- else }}
  {{- if not (and $values.existingOpenwhisk.url $values.existingOpenwhisk.authSecret.name) }}
  {{- fail "With openwhisk.enabled=false, set existingOpenwhisk.url and existingOpenwhisk.authSecret.name" }}
  {{- end }}
  {{- if and $values.networkPolicy.enabled (not $values.networkPolicy.instances) }}
  {{- fail "With openwhisk.enabled=false, networkPolicy.instances must select that OpenWhisk's action pods" }}
  {{- end }}
{{- end }}

{{- /* Other servers could form a quorum beside the old, and writers would miss that one's instances. */}}
{{- with lookup "v1" "ConfigMap" .Release.Namespace (printf "%s-settings" .Release.Name) }}
  {{- $line := printf "tidefs.zookeeper.hosts=%s" (include "tidefs.zooKeeperHosts" $) }}
  {{- if not (or $values.offline (has $line (splitList "\n" (get .data "deploy.properties")))) }}
  {{- fail "zookeeper.replicas and zookeeper.hosts may change only with offline=true, and when no instance is left" }}
  {{- end }}
{{- end }}
