package io.tidefs.internal.cli.cluster;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;

/** The two files that point a Hadoop client at the cluster. They hold no secret. */
final class HadoopFiles {
  private static final String NAMESERVICE = "tidefs";
  private static final String RPC_ADDRESS = "dfs.namenode.rpc-address." + NAMESERVICE;
  private static final String CORE_SITE = "core-site.xml";
  private static final String HDFS_SITE = "hdfs-site.xml";

  private HadoopFiles() {}

  static void write(Path conf, Wiring wiring) throws IOException {
    Map<String, String> hdfs = wiring.clientSettings();
    hdfs.putAll(wiring.options().tuning().ofClients());
    hdfs.put("dfs.nameservices", NAMESERVICE);
    hdfs.put(
        "dfs.client.failover.proxy.provider." + NAMESERVICE,
        "io.tidefs.client.TideFsProxyProvider");
    // Where `hdfs dfsadmin` sends -safemode and -refreshNodes, past the proxy provider.
    hdfs.put(RPC_ADDRESS, wiring.address(Services.GATEWAY));
    hdfs.put("dfs.replication", Integer.toString(wiring.options().replication()));
    writeSite(conf.resolve(HDFS_SITE), hdfs);
    writeSite(conf.resolve(CORE_SITE), Map.of("fs.defaultFS", "hdfs://" + NAMESERVICE));
  }

  /** Whether the directory has both files, with the file system and its gateway in them. */
  static boolean areIn(Path conf) throws IOException {
    return ("hdfs://" + NAMESERVICE).equals(settingsIn(conf.resolve(CORE_SITE)).get("fs.defaultFS"))
        && settingsIn(conf.resolve(HDFS_SITE)).containsKey(RPC_ADDRESS);
  }

  static Configuration read(Path conf) throws IOException {
    Configuration configuration = new Configuration();
    configuration.addResource(conf.resolve(CORE_SITE).toUri().toURL());
    configuration.addResource(conf.resolve(HDFS_SITE).toUri().toURL());
    return configuration;
  }

  /** Makes the gateway the default file system of a configuration that {@link #read} gave. */
  static Configuration throughGateway(Configuration conf) {
    FileSystem.setDefaultUri(conf, "hdfs://" + conf.get(RPC_ADDRESS));
    return conf;
  }

  /** The values in a site file, which are none if it does not exist. */
  static Map<String, String> settingsIn(Path site) throws IOException {
    Map<String, String> settings = new HashMap<>();
    if (Files.exists(site)) {
      Configuration conf = new Configuration(false);
      conf.addResource(site.toUri().toURL());
      try {
        conf.forEach(setting -> settings.put(setting.getKey(), setting.getValue()));
      } catch (RuntimeException e) {
        throw new ClusterException("Cannot read " + site + ": " + e.getMessage(), e);
      }
    }
    return settings;
  }

  private static void writeSite(Path file, Map<String, String> properties) throws IOException {
    StringWriter text = new StringWriter();
    try {
      XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
      xml.writeStartDocument("UTF-8", "1.0");
      xml.writeCharacters("\n");
      xml.writeComment(" Every `tidefs up` writes this file anew. ");
      open(xml, 0, "configuration");
      for (var property : new TreeMap<>(properties).entrySet()) {
        open(xml, 1, "property");
        leaf(xml, "name", property.getKey());
        leaf(xml, "value", property.getValue());
        xml.writeCharacters("\n  ");
        xml.writeEndElement();
      }
      xml.writeCharacters("\n");
      xml.writeEndDocument();
      xml.close();
    } catch (XMLStreamException e) {
      throw new IOException("Cannot write " + file, e);
    }
    PrivateFiles.write(file, text + "\n");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r--r--"));
  }

  private static void open(XMLStreamWriter xml, int depth, String element)
      throws XMLStreamException {
    xml.writeCharacters("\n" + "  ".repeat(depth));
    xml.writeStartElement(element);
  }

  private static void leaf(XMLStreamWriter xml, String element, String text)
      throws XMLStreamException {
    open(xml, 2, element);
    xml.writeCharacters(text);
    xml.writeEndElement();
  }
}
