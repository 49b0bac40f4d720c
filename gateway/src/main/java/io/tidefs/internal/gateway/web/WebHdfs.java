package io.tidefs.internal.gateway.web;

import static org.apache.hadoop.hdfs.web.WebHdfsFileSystem.PATH_PREFIX;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.BiFunction;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonConfigurationKeys;
import org.apache.hadoop.hdfs.client.HdfsClientConfigKeys;
import org.apache.hadoop.hdfs.protocol.ClientProtocol;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.common.JspHelper;
import org.apache.hadoop.hdfs.web.JsonUtil;
import org.apache.hadoop.hdfs.web.resources.AclPermissionParam;
import org.apache.hadoop.hdfs.web.resources.DeleteOpParam;
import org.apache.hadoop.hdfs.web.resources.DoAsParam;
import org.apache.hadoop.hdfs.web.resources.GetOpParam;
import org.apache.hadoop.hdfs.web.resources.HttpOpParam;
import org.apache.hadoop.hdfs.web.resources.PostOpParam;
import org.apache.hadoop.hdfs.web.resources.PutOpParam;
import org.apache.hadoop.hdfs.web.resources.UserParam;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.security.authorize.AuthorizationException;
import org.apache.hadoop.security.authorize.ProxyUsers;
import org.apache.hadoop.util.functional.CallableRaisingIOE;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.handler.AbstractHandler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds a request's path, user and operation, and reports a failure as HDFS does. */
public final class WebHdfs extends AbstractHandler {
  private static final Logger LOGGER = LoggerFactory.getLogger(WebHdfs.class);

  private final BiFunction<UserGroupInformation, String, ClientProtocol> files;
  private final String anonymous;
  private final Reads reads;
  private final Changes changes;

  /**
   * Makes the handler.
   *
   * @param rpcAddress where DataNodes are to find the file system
   * @param files gives the file system for a user at an IP address
   */
  public WebHdfs(
      Configuration conf,
      InetSocketAddress rpcAddress,
      CallableRaisingIOE<List<DatanodeInfo>> liveNodes,
      BiFunction<UserGroupInformation, String, ClientProtocol> files) {
    this.files = files;
    this.anonymous =
        conf.get(
            CommonConfigurationKeys.HADOOP_HTTP_STATIC_USER,
            CommonConfigurationKeys.DEFAULT_HADOOP_HTTP_STATIC_USER);
    Redirects redirects = new Redirects(rpcAddress, liveNodes);
    this.reads = new Reads(conf, redirects);
    this.changes = new Changes(redirects);
    UserParam.setUserPattern(
        conf.get(
            HdfsClientConfigKeys.DFS_WEBHDFS_USER_PATTERN_KEY,
            HdfsClientConfigKeys.DFS_WEBHDFS_USER_PATTERN_DEFAULT));
    AclPermissionParam.setAclPermissionPattern(
        conf.get(
            HdfsClientConfigKeys.DFS_WEBHDFS_ACL_PERMISSION_PATTERN_KEY,
            HdfsClientConfigKeys.DFS_WEBHDFS_ACL_PERMISSION_PATTERN_DEFAULT));
  }

  @Override
  public void handle(
      String target, Request request, HttpServletRequest same, HttpServletResponse response)
      throws IOException {
    request.setHandled(true);
    forbidCaching(response);
    try {
      answer(request).send(response);
    } catch (IOException | RuntimeException e) {
      if (response.isCommitted()) {
        // Half a listing must not pass for a whole one.
        request.getHttpChannel().abort(e);
        return;
      }
      response.reset();
      forbidCaching(response);
      response.setStatus(statusOf(e));
      Answer.json(JsonUtil.toJsonString(e)).send(response);
    }
  }

  private Answer answer(Request request) throws IOException {
    String path = pathOf(request.getRequestURI());
    Query query = new Query(request.getQueryString());
    String address = JspHelper.getRemoteAddr(request);
    UserGroupInformation user = userOf(query, address);
    WebCall call = new WebCall(path, query, user, address, files.apply(user, address));
    return switch (request.getMethod()) {
      case "GET", "HEAD" ->
          reads.get(query.require(HttpOpParam.NAME, GetOpParam::new).getValue(), call);
      case "PUT" -> changes.put(query.require(HttpOpParam.NAME, PutOpParam::new).getValue(), call);
      case "POST" ->
          changes.post(query.require(HttpOpParam.NAME, PostOpParam::new).getValue(), call);
      case "DELETE" ->
          changes.delete(query.require(HttpOpParam.NAME, DeleteOpParam::new).getValue(), call);
      default ->
          response -> {
            response.setStatus(HttpServletResponse.SC_METHOD_NOT_ALLOWED);
            response.setHeader("Allow", "GET, HEAD, PUT, POST, DELETE");
          };
    };
  }

  /** From the raw form, since Jetty's own would lose what follows a semicolon. */
  private static String pathOf(String raw) throws FileNotFoundException {
    if (raw.equals(PATH_PREFIX)) {
      return "/";
    }
    if (!raw.startsWith(PATH_PREFIX + "/")) {
      throw new FileNotFoundException("WebHDFS is served under " + PATH_PREFIX + "/");
    }
    // Scripts join a base that ends in a slash to a path that begins with one.
    return UrlText.decodePath(raw.substring(PATH_PREFIX.length()).replaceAll("//+", "/"));
  }

  private UserGroupInformation userOf(Query query, String address) throws AuthorizationException {
    String name =
        query.has(UserParam.NAME)
            ? query.require(UserParam.NAME, UserParam::new).getValue()
            : anonymous;
    UserGroupInformation user = UserGroupInformation.createRemoteUser(name);
    String effective = query.get(DoAsParam.NAME, name, text -> text);
    if (effective.equals(name)) {
      return user;
    }
    UserGroupInformation proxy = UserGroupInformation.createProxyUser(effective, user);
    ProxyUsers.authorize(proxy, address);
    return proxy;
  }

  static UnsupportedOperationException unsupported(HttpOpParam.Op op) {
    return new UnsupportedOperationException("TideFS does not support " + op);
  }

  private static void forbidCaching(HttpServletResponse response) {
    response.setHeader("Cache-Control", "no-cache");
    response.setHeader("X-Content-Type-Options", "nosniff");
  }

  private static int statusOf(Exception e) {
    if (e instanceof FileNotFoundException) {
      return HttpServletResponse.SC_NOT_FOUND;
    }
    if (e instanceof IOException) {
      return HttpServletResponse.SC_FORBIDDEN;
    }
    if (e instanceof IllegalArgumentException || e instanceof UnsupportedOperationException) {
      return HttpServletResponse.SC_BAD_REQUEST;
    }
    LOGGER.error("A request failed", e);
    return HttpServletResponse.SC_INTERNAL_SERVER_ERROR;
  }
}
