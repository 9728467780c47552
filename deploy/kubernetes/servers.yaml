# One PostgreSQL and one RabbitMQ, each with a volume. Leave this file out if you have managed ones.
apiVersion: v1
kind: Service
metadata: { name: quadrille-postgres }
spec:
  selector: { app: quadrille-postgres }
  ports: [{ port: 5432 }]
---
apiVersion: apps/v1
kind: StatefulSet
metadata: { name: quadrille-postgres }
spec:
  serviceName: quadrille-postgres
  selector: { matchLabels: { app: quadrille-postgres } }
  template:
    metadata: { labels: { app: quadrille-postgres } }
    spec:
      containers:
        - name: postgres
          image: postgres:17
          env:
            - { name: POSTGRES_USER, value: quadrille }
            - { name: PGDATA, value: /var/lib/postgresql/data/files }
            - name: POSTGRES_PASSWORD
              valueFrom: { secretKeyRef: { name: quadrille, key: postgres-password } }
          readinessProbe:
            exec: { command: [pg_isready, -h, 127.0.0.1, -U, quadrille] }
          volumeMounts: [{ name: data, mountPath: /var/lib/postgresql/data }]
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources: { requests: { storage: 20Gi } }
---
apiVersion: v1
kind: Service
metadata: { name: quadrille-rabbitmq }
spec:
  selector: { app: quadrille-rabbitmq }
  ports: [{ port: 5672 }]
---
apiVersion: apps/v1
kind: StatefulSet
metadata: { name: quadrille-rabbitmq }
spec:
  serviceName: quadrille-rabbitmq
  selector: { matchLabels: { app: quadrille-rabbitmq } }
  template:
    metadata: { labels: { app: quadrille-rabbitmq } }
    spec:
      containers:
        - name: rabbitmq
          image: rabbitmq:4.1
          env:
            - { name: RABBITMQ_DEFAULT_USER, value: quadrille }
            - name: RABBITMQ_DEFAULT_PASS
              valueFrom: { secretKeyRef: { name: quadrille, key: rabbitmq-password } }
          readinessProbe:
            tcpSocket: { port: 5672 }
          volumeMounts: [{ name: data, mountPath: /var/lib/rabbitmq }]
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources: { requests: { storage: 2Gi } }
