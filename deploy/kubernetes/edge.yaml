apiVersion: v1
kind: Service
metadata:
  name: edge
spec:
  clusterIP: None
  selector: {app.kubernetes.io/name: outpace, app.kubernetes.io/component: edge}
  ports:
    - {name: metrics, port: 9400, targetPort: metrics}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: edge
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: outpace, app.kubernetes.io/component: edge}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: edge
spec:
  # As many as OUTPACE_EDGES in coordinator.yaml.
  replicas: 5
  # Each pod then has the name of its node: edge-1, edge-2 and so on.
  ordinals: {start: 1}
  podManagementPolicy: Parallel
  serviceName: edge
  selector:
    matchLabels: {app.kubernetes.io/name: outpace, app.kubernetes.io/component: edge}
  template:
    metadata:
      labels: {app.kubernetes.io/name: outpace, app.kubernetes.io/component: edge}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "9400"}
    spec:
      terminationGracePeriodSeconds: 20
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: outpace, app.kubernetes.io/component: edge}
      containers:
        - name: edge
          args: [edge]
          env:
            - name: OUTPACE_ID
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
            - {name: OUTPACE_COORDINATOR, value: "coordinator:7400"}
            - {name: OUTPACE_METRICS_LISTEN, value: "0.0.0.0:9400"}
          ports:
            - {name: metrics, containerPort: 9400}
          image: outpace
          imagePullPolicy: IfNotPresent
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          resources:
            requests: {cpu: 500m, memory: 1Gi}
            limits: {memory: 1Gi}
          startupProbe:
            httpGet: {path: /live, port: metrics}
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: {path: /live, port: metrics}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /ready, port: metrics}
            periodSeconds: 2
            timeoutSeconds: 2
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: credentials, mountPath: /credentials, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: tmp
          emptyDir: {}
        - name: credentials
          secret:
            secretName: credentials
            defaultMode: 288 # 0440
            items:
              - {key: edge.token, path: edge.token}
              - {key: tls.crt, path: tls.crt}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 5Gi}
