apiVersion: v1
kind: Service
metadata:
  name: coordinator
spec:
  selector: {statefulset.kubernetes.io/pod-name: coordinator-0}
