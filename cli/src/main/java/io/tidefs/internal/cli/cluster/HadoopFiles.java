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

/** The two files that point a Hadoop client at the cluster. They hold no secret. */
final class HadoopFiles {
  private static final String NAMESERVICE = "tidefs";
  private static final String CORE_SITE = "core-site.xml";
  private static final String HDFS_SITE = "hdfs-site.xml";

  private HadoopFiles() {}

  static void write(Path conf, Map<String, String> clientSettings, int replication)
      throws IOException {
    Map<String, String> hdfs = new HashMap<>(clientSettings);
    hdfs.put("dfs.nameservices", NAMESERVICE);
    hdfs.put(
        "dfs.client.failover.proxy.provider." + NAMESERVICE,
        "io.tidefs.client.TideFsProxyProvider");
    hdfs.put("dfs.replication", Integer.toString(replication));
    writeSite(conf.resolve(HDFS_SITE), hdfs);
    writeSite(conf.resolve(CORE_SITE), Map.of("fs.defaultFS", "hdfs://" + NAMESERVICE));
  }

  static Configuration read(Path conf) throws IOException {
    Configuration configuration = new Configuration();
    configuration.addResource(conf.resolve(CORE_SITE).toUri().toURL());
    configuration.addResource(conf.resolve(HDFS_SITE).toUri().toURL());
    return configuration;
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
