package io.tidefs.internal.programs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.hbase.TableName;
import org.apache.hadoop.hbase.client.Admin;
import org.apache.hadoop.hbase.client.ColumnFamilyDescriptorBuilder;
import org.apache.hadoop.hbase.client.Connection;
import org.apache.hadoop.hbase.client.ConnectionFactory;
import org.apache.hadoop.hbase.client.Put;
import org.apache.hadoop.hbase.client.Result;
import org.apache.hadoop.hbase.client.ResultScanner;
import org.apache.hadoop.hbase.client.Table;
import org.apache.hadoop.hbase.client.TableDescriptorBuilder;
import org.apache.hadoop.hbase.util.Bytes;

/**
 * An HBase client. {@code put TABLE FILE} makes a table with a row for each line of the form {@code
 * KEY VALUE}, and {@code scan TABLE} prints such lines.
 */
public final class Rows {
  private static final byte[] FAMILY = Bytes.toBytes("cells");
  private static final byte[] COLUMN = Bytes.toBytes("value");

  private Rows() {}

  public static void main(String[] args) throws IOException {
    TableName name = TableName.valueOf(args[1]);
    try (Connection hbase = ConnectionFactory.createConnection()) {
      if (args[0].equals("put")) {
        put(hbase, name, Files.readAllLines(Path.of(args[2])));
      } else {
        scan(hbase, name);
      }
    }
  }

  private static void put(Connection hbase, TableName name, List<String> lines) throws IOException {
    List<Put> rows = lines.stream().map(Rows::row).toList();
    try (Admin admin = hbase.getAdmin()) {
      byte[][] twoRegions = {rows.get(rows.size() / 2).getRow()};
      admin.createTable(
          TableDescriptorBuilder.newBuilder(name)
              .setColumnFamily(ColumnFamilyDescriptorBuilder.of(FAMILY))
              .build(),
          twoRegions);
    }
    try (Table table = hbase.getTable(name)) {
      // One at a time, so that each is an edit and a sync of its own.
      for (Put row : rows) {
        table.put(row);
      }
    }
  }

  private static Put row(String line) {
    String[] words = line.split(" ", 2);
    return new Put(Bytes.toBytes(words[0])).addColumn(FAMILY, COLUMN, Bytes.toBytes(words[1]));
  }

  private static void scan(Connection hbase, TableName name) throws IOException {
    try (Table table = hbase.getTable(name);
        ResultScanner rows = table.getScanner(FAMILY)) {
      for (Result row : rows) {
        System.out.println(Bytes.toString(row.getRow()) + " " + Bytes.toString(row.value()));
      }
    }
  }
}
