apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: coordinator
spec:
  replicas: 2
  # Otherwise the second pod would wait for the first to be ready, which waits for the second.
  podManagementPolicy: Parallel
  template:
    spec:
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: outpace, app.kubernetes.io/component: coordinator}
      containers:
        - name: coordinator
          env:
            - name: OUTPACE_ORDINAL
              valueFrom:
                fieldRef: {fieldPath: "metadata.labels['apps.kubernetes.io/pod-index']"}
            - {name: OUTPACE_PEERS, value: "coordinator:7400,coordinator-2:7400"}
            - {name: OUTPACE_ADVERTISE, $patch: delete}
