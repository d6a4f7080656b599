apiVersion: v1
kind: Service
metadata:
  name: coordinator-2
spec:
  # A coordinator becomes ready only after it has reached the other.
  publishNotReadyAddresses: true
  selector: {statefulset.kubernetes.io/pod-name: coordinator-1}
  ports:
    - {name: grpc, port: 7400, targetPort: grpc}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: coordinator
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: outpace, app.kubernetes.io/component: coordinator}
