package io.tidefs.internal.acceptance.chart;

import io.fabric8.kubernetes.api.model.IntOrString;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaimSpec;
import io.fabric8.kubernetes.api.model.ResourceRequirements;
import io.fabric8.kubernetes.api.model.Toleration;
import java.util.List;
import java.util.Map;

/** Those fields of the NDB Operator's resource that the chart may set. */
record NdbCluster(String apiVersion, String kind, ObjectMeta metadata, Spec spec) {
  record Spec(
      String image,
      int redundancyLevel,
      ManagementNode managementNode,
      DataNode dataNode,
      MysqlNode mysqlNode) {}

  record ManagementNode(PodSpec ndbPodSpec) {}

  record DataNode(
      int nodeCount,
      Map<String, IntOrString> config,
      PodSpec ndbPodSpec,
      PersistentVolumeClaimSpec pvcSpec) {}

  record MysqlNode(int nodeCount, PodSpec ndbPodSpec, String myCnf) {}

  record PodSpec(
      ResourceRequirements resources,
      Map<String, String> nodeSelector,
      List<Toleration> tolerations) {}
}
