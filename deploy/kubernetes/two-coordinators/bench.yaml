apiVersion: batch/v1
kind: Job
metadata:
  name: bench
spec:
  template:
    spec:
      initContainers:
        - name: ready
          env:
            - {name: OUTPACE_COORDINATOR, value: "coordinator:7400,coordinator-2:7400"}
      containers:
        - name: bench
          env:
            - {name: OUTPACE_COORDINATOR, value: "coordinator:7400,coordinator-2:7400"}
