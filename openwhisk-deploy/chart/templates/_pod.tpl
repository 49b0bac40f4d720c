{{/*
The template of a pod that runs the services image. It takes a dict:
  root, part  the root context, and the part's name
  values      the part's values, for its resources and placement
  command     a list
  needs       a list of: settings, store, peer, openwhisk, client, data, files
  ports       a dict from names to numbers
  ready, live the handlers of its probes
  job         true for a pod that ends
  init        the YAML of its init containers
*/}}
{{- define "tidefs.pod" -}}
{{- $root := .root }}
{{- $secrets := include "tidefs.secrets" $root | fromYaml -}}
metadata:
  labels:
    {{- include "tidefs.selector" (list $root .part) | nindent 4 }}
  {{- if has "settings" .needs }}
  annotations:
    {{- /* A service reads its settings only when it starts. */}}
    checksum/settings: {{ include "tidefs.properties" (list $root .part) | sha256sum | quote }}
  {{- end }}
spec:
  restartPolicy: {{ .job | default false | ternary "Never" "Always" }}
  automountServiceAccountToken: false
  {{- /* For a release named tidefs they would be variables named TIDEFS_*. */}}
  enableServiceLinks: false
  securityContext:
    runAsNonRoot: true
    runAsUser: 10001
    runAsGroup: 10001
    fsGroup: 10001
    fsGroupChangePolicy: OnRootMismatch
    seccompProfile: {type: RuntimeDefault}
  {{- with $root.Values.images.pullSecrets }}
  imagePullSecrets: {{ toJson . }}
  {{- end }}
  {{- with .values.nodeSelector }}
  nodeSelector: {{ toJson . }}
  {{- end }}
  {{- with .values.tolerations }}
  tolerations: {{ toJson . }}
  {{- end }}
  {{- if .values.replicas }}
  affinity:
    podAntiAffinity:
      preferredDuringSchedulingIgnoredDuringExecution:
        - weight: 100
          podAffinityTerm:
            topologyKey: kubernetes.io/hostname
            labelSelector:
              matchLabels:
                {{- include "tidefs.selector" (list $root .part) | nindent 16 }}
  {{- end }}
  {{- with .init }}
  initContainers:
    {{- . | nindent 4 }}
  {{- end }}
  containers:
    - name: {{ .part }}
      image: {{ printf "%s:%s" $root.Values.images.services (include "tidefs.tag" $root) | quote }}
      imagePullPolicy: {{ $root.Values.images.pullPolicy }}
      command: {{ toJson .command }}
      resources: {{ toJson .values.resources }}
      {{- include "tidefs.confinement" . | nindent 6 }}
      env:
        - name: POD_NAME
          valueFrom: {fieldRef: {fieldPath: metadata.name}}
        - name: POD_IP
          valueFrom: {fieldRef: {fieldPath: status.podIP}}
        {{- if has "store" .needs }}
        - name: TIDEFS_STORE_PASSWORD
          valueFrom: {secretKeyRef: {{ toJson $secrets.store }}}
        {{- end }}
        {{- if has "peer" .needs }}
        - name: TIDEFS_PEER_SECRET
          valueFrom: {secretKeyRef: {{ toJson $secrets.peer }}}
        {{- end }}
        {{- if has "client" .needs }}
        - name: TIDEFS_CONF_DIR
          value: /etc/hadoop
        - name: HADOOP_USER_NAME
          value: {{ toJson $root.Values.fileSystem.superuser }}
        {{- end }}
      {{- with .ports }}
      ports:
        {{- range $name, $number := . }}
        - {name: {{ $name }}, containerPort: {{ $number }}}
        {{- end }}
      {{- end }}
      {{- with .live }}
      startupProbe: {{ merge (dict "periodSeconds" 5 "timeoutSeconds" 5 "failureThreshold" 120) . | toJson }}
      livenessProbe: {{ merge (dict "periodSeconds" 10 "timeoutSeconds" 5 "failureThreshold" 6) . | toJson }}
      readinessProbe: {{ merge (dict "periodSeconds" 5 "timeoutSeconds" 5) ($.ready | default .) | toJson }}
      {{- end }}
      volumeMounts:
        - {name: tmp, mountPath: /tmp}
        {{- if has "settings" .needs }}
        - {name: settings, mountPath: /etc/tidefs, readOnly: true}
        {{- end }}
        {{- if has "openwhisk" .needs }}
        - {name: openwhisk, mountPath: /var/run/secrets/tidefs, readOnly: true}
        {{- end }}
        {{- if has "client" .needs }}
        - {name: client, mountPath: /etc/hadoop, readOnly: true}
        {{- end }}
        {{- if has "data" .needs }}
        - {name: data, mountPath: /var/lib/tidefs}
        {{- end }}
        {{- if has "files" .needs }}
        - {name: files, mountPath: /files}
      workingDir: /files
        {{- end }}
  volumes:
    - {name: tmp, emptyDir: {}}
    {{- if has "settings" .needs }}
    - name: settings
      configMap: {name: {{ $root.Release.Name }}-settings}
    {{- end }}
    {{- if has "openwhisk" .needs }}
    - name: openwhisk
      secret:
        secretName: {{ toJson $secrets.openwhisk.name }}
        items: [{key: {{ toJson $secrets.openwhisk.key }}, path: openwhisk-auth}]
    {{- end }}
    {{- if has "client" .needs }}
    - name: client
      configMap: {name: {{ $root.Release.Name }}-client}
    {{- end }}
    {{- if has "files" .needs }}
    - name: files
      {{- with .values.claimName }}
      persistentVolumeClaim: {claimName: {{ toJson . }}}
      {{- else }}
      emptyDir: {}
      {{- end }}
    {{- end }}
{{- end }}

{{- define "tidefs.confinement" -}}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: {drop: [ALL]}
{{- end }}

{{/* A claim's spec, from a part's "storage". */}}
{{- define "tidefs.claim" -}}
accessModes: [ReadWriteOnce]
resources: {requests: {storage: {{ toJson .size }}}}
{{- with .className }}
storageClassName: {{ toJson . }}
{{- end }}
{{- end }}

{{/* Lets a drain take one of a part's pods at a time: (list $ "zk"). */}}
{{- define "tidefs.disruptionBudget" -}}
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "tidefs.metadata" . | nindent 2 }}
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      {{- include "tidefs.selector" . | nindent 6 }}
{{- end }}

{{/* A Service that may face outwards, less its ports: (list $ "shim"). */}}
{{- define "tidefs.service" -}}
{{- $service := (get (first .).Values (last .)).service -}}
apiVersion: v1
kind: Service
metadata:
  {{- include "tidefs.metadata" . | nindent 2 }}
  {{- with $service.annotations }}
  annotations: {{ toJson . }}
  {{- end }}
spec:
  type: {{ $service.type }}
  {{- if ne $service.type "ClusterIP" }}
  {{- /* The shim takes a DataNode's address from its connection, and the gateway a client's. */}}
  externalTrafficPolicy: Local
  {{- end }}
  selector:
    {{- include "tidefs.selector" . | nindent 4 }}
{{- end }}
