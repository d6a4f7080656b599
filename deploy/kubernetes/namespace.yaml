apiVersion: v1
kind: Namespace
metadata:
  name: outpace
  labels:
    pod-security.kubernetes.io/enforce: restricted
