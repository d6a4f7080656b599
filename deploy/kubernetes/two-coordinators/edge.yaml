apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: edge
spec:
  template:
    spec:
      containers:
        - name: edge
          env:
            - {name: OUTPACE_COORDINATOR, value: "coordinator:7400,coordinator-2:7400"}
