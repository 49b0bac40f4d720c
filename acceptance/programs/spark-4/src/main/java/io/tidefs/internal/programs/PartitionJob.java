package io.tidefs.internal.programs;

import org.apache.hadoop.util.VersionInfo;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;

/** Writes three partitions of Parquet, replaces one, and prints what it reads back each time. */
public final class PartitionJob {
  private PartitionJob() {}

  public static void main(String[] args) {
    String table = args[0];
    SparkSession spark = SparkSession.builder().getOrCreate();
    System.out.println("Spark " + spark.version() + " on Hadoop " + VersionInfo.getVersion());

    spark
        .range(30_000)
        .selectExpr("id", "'first' AS edition", "id % 3 AS day")
        .write()
        .partitionBy("day")
        .parquet(table);
    summarize(spark.read().parquet(table));

    spark
        .range(500)
        .selectExpr("id", "'second' AS edition", "1 AS day")
        .write()
        .mode(SaveMode.Overwrite)
        .option("partitionOverwriteMode", "dynamic")
        .partitionBy("day")
        .parquet(table);
    summarize(spark.read().parquet(table));
    spark.stop();
  }

  private static void summarize(Dataset<Row> table) {
    table.createOrReplaceTempView("events");
    table
        .sparkSession()
        .sql("SELECT day, edition, count(*), sum(id) FROM events GROUP BY 1, 2 ORDER BY 1, 2")
        .collectAsList()
        .forEach(row -> System.out.println(row.mkString(" ")));
  }
}
