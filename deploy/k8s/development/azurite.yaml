apiVersion: apps/v1
kind: Deployment
metadata:
  name: azurite
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: azurite}
  strategy: {type: Recreate}
  template:
    metadata:
      labels: {app.kubernetes.io/name: azurite}
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: azurite
          image: mcr.microsoft.com/azure-storage/azurite:3.35.0
          command: [azurite]
          args:
            - --disableTelemetry
            - --skipApiVersionCheck
            - --disableProductStyleUrl
            - --silent
            - --location=/data
            - --blobHost=0.0.0.0
            - --tableHost=0.0.0.0
          resources:
            requests: {cpu: 250m, memory: 512Mi}
            limits: {memory: 2Gi}
          readinessProbe:
            tcpSocket: {port: 10002}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: data, mountPath: /data}
      volumes:
        - name: data
          emptyDir: {}
---
apiVersion: v1
kind: Service
metadata:
  name: azurite
spec:
  selector: {app.kubernetes.io/name: azurite}
  ports:
    - {name: blob, port: 10000}
    - {name: table, port: 10002}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: azurite
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: azurite}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: scclust}
