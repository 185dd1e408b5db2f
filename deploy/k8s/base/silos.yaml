# Silos find each other through the storage account, so they need no Service and no access to the Kubernetes API.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: scclust-silo
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: scclust, app.kubernetes.io/component: silo}
  strategy:
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  template:
    metadata:
      labels: {app.kubernetes.io/name: scclust, app.kubernetes.io/component: silo}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # A stopping silo has four and a half minutes to finish the steps that it has begun.
      terminationGracePeriodSeconds: 300
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        fsGroup: 1654
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: scclust, app.kubernetes.io/component: silo}
      containers:
        - name: silo
          image: scclust
          args:
            - --deployment=scclust
            - --address=$(POD_IP)
            - --port=11111
            - --gateway-port=30000
            - --health-port=8080
            - --tls=/etc/scclust/tls
          env:
            - name: POD_IP
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
            - name: SCCLUST_AZURE_STORAGE
              valueFrom:
                secretKeyRef: {name: scclust-storage, key: connection}
          ports:
            - {name: silo, containerPort: 11111}
            - {name: gateway, containerPort: 30000}
            - {name: health, containerPort: 8080}
          # The limits set the number of threads and the size of the cache.
          resources:
            requests: {cpu: "4", memory: 16Gi}
            limits: {cpu: "4", memory: 16Gi}
          startupProbe:
            httpGet: {path: /readyz, port: health}
            periodSeconds: 5
            failureThreshold: 72
          readinessProbe:
            httpGet: {path: /readyz, port: health}
            timeoutSeconds: 5
          livenessProbe:
            httpGet: {path: /healthz, port: health}
            timeoutSeconds: 10
            failureThreshold: 6
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: tls, mountPath: /etc/scclust/tls, readOnly: true}
            - {name: scratch, mountPath: /tmp}
      volumes:
        - name: tls
          secret: {secretName: scclust-silo-tls, defaultMode: 288}
        - name: scratch
          emptyDir: {}
