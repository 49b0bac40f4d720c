# docs/deploying.md explains these. Each "settings" is a map of the names in docs/settings.md, or of
# the program's own, and wins over what the chart would set. It goes into a ConfigMap: no secrets.
# Each part that has "resources" takes "nodeSelector" and "tolerations" too.

images:
  services: tidefs/services
  namenode: tidefs/namenode
  tag: "" # The chart's appVersion.
  pullPolicy: IfNotPresent
  pullSecrets: [] # Not for the function's pods, which OpenWhisk makes.

# Leaves out all that serves or deploys the file system, for `tidefs load` and `tidefs import`.
offline: false

fileSystem:
  superuser: hdfs
  supergroup: supergroup
  replication: 3
  trashMinutes: 0

function:
  deployments: 1
  memoryMb: 1024
  maxInstances: 4
  # "direct" with the chart's own OpenWhisk. Otherwise "zookeeper", because OpenWhisk's usual
  # network policies keep instances from reaching each other.
  coherence: ""
  # Generated, unless a Secret is named.
  peerSecret: {name: "", key: peer-secret}
  settings: {}

store:
  # For a database that exists, with ndb.enabled=false.
  url: ""
  user: tidefs
  # For NDB it is generated, unless a Secret is named.
  passwordSecret: {name: "", key: password}

# An NdbCluster. The MySQL NDB Operator has to be installed first.
ndb:
  enabled: true
  image: container-registry.oracle.com/mysql/community-cluster:9.7.0
  redundancyLevel: 2
  # The operator lets none of the three "resources" change once the cluster exists.
  managementNodes:
    resources:
      requests: {cpu: 100m, memory: 256Mi}
      limits: {memory: 512Mi}
  dataNodes:
    replicas: 2
    storage: {size: 20Gi, className: ""}
    config:
      DataMemory: 2G
      MaxNoOfTables: 256
      MaxNoOfOrderedIndexes: 256
      MaxNoOfConcurrentOperations: 65536
      # Takes a silent client's locks away. NDB's default is to leave them for good.
      TransactionInactiveTimeout: 10000
    resources:
      requests: {cpu: "1", memory: 5Gi}
      limits: {memory: 5Gi}
  sqlNodes:
    replicas: 2
    maxConnections: 2000
    resources:
      requests: {cpu: 500m, memory: 2Gi}
      limits: {memory: 2Gi}

zookeeper:
  # HOST:PORT[,HOST:PORT...] of one that exists and allows sessions of 4 s. The chart then runs none.
  hosts: ""
  replicas: 3
  storage: {size: 2Gi, className: ""}
  settings: {}
  resources:
    requests: {cpu: 100m, memory: 512Mi}
    limits: {memory: 512Mi}

shim:
  # The DataNodes to decommission, as HOST or HOST:PORT.
  exclude: []
  service: {type: ClusterIP, annotations: {}}
  settings: {}
  resources:
    requests: {cpu: 250m, memory: 1Gi}
    limits: {memory: 1Gi}

gateway:
  replicas: 2
  service: {type: ClusterIP, annotations: {}}
  settings: {}
  resources:
    requests: {cpu: 250m, memory: 1Gi}
    limits: {memory: 1Gi}

console:
  enabled: true
  settings: {}
  resources:
    requests: {cpu: 100m, memory: 512Mi}
    limits: {memory: 512Mi}

datanodes:
  enabled: true
  replicas: 3
  storage: {size: 100Gi, className: ""}
  settings: {}
  resources:
    requests: {cpu: 500m, memory: 2Gi}
    limits: {memory: 2Gi}

deploy:
  # How long the job waits for the store, ZooKeeper and OpenWhisk to come up.
  waitMinutes: 30
  resources:
    requests: {cpu: 100m, memory: 512Mi}
    limits: {memory: 512Mi}

# An idle pod in which to run fsck, dump, load, import, fs and dfsadmin.
tools:
  enabled: true
  # An existing PersistentVolumeClaim for /files. Without one, /files goes with the pod.
  claimName: ""
  resources:
    requests: {cpu: 10m, memory: 128Mi}
    limits: {memory: 2Gi}

# A job that runs `tidefs bench` at each upgrade for which it is enabled.
bench:
  enabled: false
  args: [--workload, "spotify,stat,open"]
  resources:
    requests: {cpu: "2", memory: 2Gi}
    limits: {memory: 2Gi}

client:
  # Added to the hdfs-site.xml that clients mount.
  settings: {}

# Each list holds NetworkPolicy peers. An empty one admits nobody.
networkPolicy:
  enabled: true
  # They reach OpenWhisk, the gateway and the DataNodes, and can act as any user.
  clients:
    - podSelector:
        matchLabels: {tidefs-client: "true"}
  # They reach the console, which has no login. `kubectl port-forward` needs no entry.
  monitors:
    - podSelector:
        matchLabels: {tidefs-monitor: "true"}
  # DataNodes that the chart does not run.
  datanodes: []
  # The action pods of an existing OpenWhisk.
  instances: []
  ndbOperator:
    - namespaceSelector:
        matchLabels: {kubernetes.io/metadata.name: ndb-operator}
      podSelector:
        matchLabels: {app: ndb-operator}

# For openwhisk.enabled=false.
existingOpenwhisk:
  url: ""
  namespace: _
  authSecret: {name: "", key: auth} # Holds uuid:key.

# The values of OpenWhisk's own chart.
openwhisk:
  enabled: true
  whisk:
    # Required, like the password below: that chart's own are public, and it cannot read a Secret.
    auth: {system: "", guest: ""}
    limits:
      actionsInvokesPerminute: 600000
      actionsInvokesConcurrent: 4096
      actions:
        memory: {max: 4096m}
        concurrency: {max: 16}
    loadbalancer:
      blackboxFraction: 100%
    # For all instances of one invoker together.
    containerPool:
      userMemory: 8192m
  db:
    auth: {password: ""}
  invoker:
    # Overlapping activations need the first two. Without the third, CouchDB would keep every reply.
    options: >-
      -Dwhisk.container-pool.akka-client=true
      -Dwhisk.spi.LogStoreProvider=org.apache.openwhisk.core.containerpool.logging.LogDriverLogStoreProvider
      -Dwhisk.activation.store-blocking-result-level=STORE_FAILURES
      -Dwhisk.activation.disable-store-result=true
      -Dwhisk.container-proxy.timeouts.pause-grace=10s
      -Dwhisk.container-proxy.timeouts.idle-container=600s
      -Dwhisk.kubernetes.user-pod-node-affinity.enabled=false
    containerFactory:
      impl: kubernetes
      enableConcurrency: true
      kubernetes:
        # Those policies shut instances out, and open every other pod of the namespace to the rest.
        isolateUserActions: false
  affinity: {enabled: false}
  providers:
    alarm: {enabled: false}
    kafka: {enabled: false}
