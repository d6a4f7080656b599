apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: results
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: {storage: 1Gi}
---
# Waits to be started:
#   kubectl -n outpace patch job bench -p '{"spec":{"suspend":false}}'
#   kubectl -n outpace wait --for=condition=complete --timeout=30m job/bench
# Then fetch its report:
#   kubectl apply -f deploy/kubernetes/results.yaml
#   kubectl -n outpace wait --for=condition=ready pod/results
#   kubectl -n outpace cp results:/results/bench report
# To run it again, which replaces that report, or to change its image, delete the Job and apply again.
apiVersion: batch/v1
kind: Job
metadata:
  name: bench
spec:
  suspend: true
  backoffLimit: 0
  template:
    metadata:
      labels: {app.kubernetes.io/name: outpace, app.kubernetes.io/component: bench}
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      initContainers:
        - name: ready
          args: [cluster, status, --wait, 5m]
          image: outpace
          imagePullPolicy: IfNotPresent
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          resources:
            requests: {cpu: 500m, memory: 256Mi}
            limits: {memory: 256Mi}
          env:
            - {name: OUTPACE_COORDINATOR, value: "coordinator:7400"}
          volumeMounts:
            - {name: credentials, mountPath: /credentials, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      containers:
        - name: bench
          args: [bench, --scheme, "bd-ir,uncoded", --requests, "50", --out, /results/bench, --overwrite]
          image: outpace
          imagePullPolicy: IfNotPresent
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          resources:
            requests: {cpu: "1", memory: 2Gi}
            limits: {memory: 2Gi}
          env:
            - {name: OUTPACE_COORDINATOR, value: "coordinator:7400"}
            # The users run in a second process.
            - {name: OUTPACE_MEMORY, value: 50%}
          volumeMounts:
            - {name: credentials, mountPath: /credentials, readOnly: true}
            - {name: tmp, mountPath: /tmp}
            - {name: results, mountPath: /results}
      volumes:
        - name: tmp
          emptyDir: {}
        - name: credentials
          secret:
            secretName: credentials
            defaultMode: 288 # 0440
            items:
              - {key: admin.token, path: admin.token}
              - {key: user.token, path: user.token}
              - {key: tls.crt, path: tls.crt}
        - name: results
          persistentVolumeClaim: {claimName: results}
