{{- $name := printf "%s-generated" .Release.Name }}
{{- $old := (lookup "v1" "Secret" .Release.Namespace $name).data | default dict }}
apiVersion: v1
kind: Secret
metadata:
  {{- include "tidefs.metadata" (list . "generated") | nindent 2 }}
  annotations:
    # The store outlives the release, and a new one has to get in.
    helm.sh/resource-policy: keep
data:
  {{- range $key := list "store-password" "peer-secret" }}
  {{ $key }}: {{ get $old $key | default (randAlphaNum 40 | b64enc) | quote }}
  {{- end }}
