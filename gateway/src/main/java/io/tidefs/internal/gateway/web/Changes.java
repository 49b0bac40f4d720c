package io.tidefs.internal.gateway.web;

import java.io.IOException;
import java.util.Set;
import java.util.UUID;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.fs.permission.FsCreateModes;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.XAttrHelper;
import org.apache.hadoop.hdfs.protocol.ClientProtocol;
import org.apache.hadoop.hdfs.protocol.HdfsConstants;
import org.apache.hadoop.hdfs.web.resources.AccessTimeParam;
import org.apache.hadoop.hdfs.web.resources.AclPermissionParam;
import org.apache.hadoop.hdfs.web.resources.ConcatSourcesParam;
import org.apache.hadoop.hdfs.web.resources.CreateParentParam;
import org.apache.hadoop.hdfs.web.resources.DeleteOpParam;
import org.apache.hadoop.hdfs.web.resources.DestinationParam;
import org.apache.hadoop.hdfs.web.resources.GroupParam;
import org.apache.hadoop.hdfs.web.resources.ModificationTimeParam;
import org.apache.hadoop.hdfs.web.resources.NameSpaceQuotaParam;
import org.apache.hadoop.hdfs.web.resources.NewLengthParam;
import org.apache.hadoop.hdfs.web.resources.OwnerParam;
import org.apache.hadoop.hdfs.web.resources.PermissionParam;
import org.apache.hadoop.hdfs.web.resources.PostOpParam;
import org.apache.hadoop.hdfs.web.resources.PutOpParam;
import org.apache.hadoop.hdfs.web.resources.RecursiveParam;
import org.apache.hadoop.hdfs.web.resources.RenameOptionSetParam;
import org.apache.hadoop.hdfs.web.resources.StoragePolicyParam;
import org.apache.hadoop.hdfs.web.resources.StorageSpaceQuotaParam;
import org.apache.hadoop.hdfs.web.resources.StorageTypeParam;
import org.apache.hadoop.hdfs.web.resources.UnmaskedPermissionParam;
import org.apache.hadoop.hdfs.web.resources.XAttrNameParam;
import org.apache.hadoop.hdfs.web.resources.XAttrSetFlagParam;
import org.apache.hadoop.hdfs.web.resources.XAttrValueParam;

/** The operations of PUT, POST and DELETE. */
final class Changes {
  private final Redirects redirects;

  Changes(Redirects redirects) {
    this.redirects = redirects;
  }

  Answer put(PutOpParam.Op op, WebCall call) throws IOException {
    return switch (op) {
      case CREATE -> redirects.create(call);
      case MKDIRS ->
          Answer.flag(call.files().mkdirs(call.path(), directoryModes(call.query()), true));
      case RENAME -> rename(call);
      case SETREPLICATION ->
          Answer.flag(
              call.files().setReplication(call.path(), Redirects.replication(call).getValue()));
      default -> {
        setAttribute(op, call.files(), call.path(), call.query());
        yield Answer.EMPTY;
      }
    };
  }

  Answer post(PostOpParam.Op op, WebCall call) throws IOException {
    ClientProtocol files = call.files();
    return switch (op) {
      case APPEND -> redirects.append(call);
      case TRUNCATE -> {
        long length =
            call.query().number(NewLengthParam.NAME, NewLengthParam.DEFAULT, NewLengthParam::new);
        yield Answer.flag(files.truncate(call.path(), length, "WebHDFS_" + UUID.randomUUID()));
      }
      case CONCAT -> {
        files.concat(
            call.path(),
            call.query()
                .require(ConcatSourcesParam.NAME, ConcatSourcesParam::new)
                .getAbsolutePaths());
        yield Answer.EMPTY;
      }
      case UNSETSTORAGEPOLICY -> {
        files.unsetStoragePolicy(call.path());
        yield Answer.EMPTY;
      }
      default -> throw WebHdfs.unsupported(op);
    };
  }

  Answer delete(DeleteOpParam.Op op, WebCall call) throws IOException {
    if (op != DeleteOpParam.Op.DELETE) {
      throw WebHdfs.unsupported(op);
    }
    boolean recursive =
        call.query()
            .get(RecursiveParam.NAME, RecursiveParam.DEFAULT, RecursiveParam::new)
            .getValue();
    return Answer.flag(call.files().delete(call.path(), recursive));
  }

  private static Answer rename(WebCall call) throws IOException {
    String target = call.query().require(DestinationParam.NAME, DestinationParam::new).getValue();
    Set<Options.Rename> options =
        call.query()
            .get(RenameOptionSetParam.NAME, RenameOptionSetParam.DEFAULT, RenameOptionSetParam::new)
            .getValue();
    if (options.isEmpty()) {
      return Answer.flag(call.files().rename(call.path(), target));
    }
    call.files().rename2(call.path(), target, options.toArray(Options.Rename[]::new));
    return Answer.EMPTY;
  }

  private static void setAttribute(PutOpParam.Op op, ClientProtocol files, String path, Query query)
      throws IOException {
    switch (op) {
      case SETOWNER -> setOwner(files, path, query);
      case SETPERMISSION -> files.setPermission(path, mode(query));
      case SETTIMES ->
          files.setTimes(
              path,
              query.number(
                  ModificationTimeParam.NAME,
                  ModificationTimeParam.DEFAULT,
                  ModificationTimeParam::new),
              query.number(AccessTimeParam.NAME, AccessTimeParam.DEFAULT, AccessTimeParam::new));
      case SETACL -> files.setAcl(path, acl(query).getAclPermission(true));
      case MODIFYACLENTRIES -> files.modifyAclEntries(path, acl(query).getAclPermission(true));
      case REMOVEACLENTRIES -> files.removeAclEntries(path, acl(query).getAclPermission(false));
      case REMOVEDEFAULTACL -> files.removeDefaultAcl(path);
      case REMOVEACL -> files.removeAcl(path);
      case SETXATTR ->
          files.setXAttr(
              path,
              XAttrHelper.buildXAttr(
                  query.require(XAttrNameParam.NAME),
                  query
                      .get(XAttrValueParam.NAME, XAttrValueParam.DEFAULT, XAttrValueParam::new)
                      .getXAttrValue()),
              query.require(XAttrSetFlagParam.NAME, XAttrSetFlagParam::new).getFlag());
      case REMOVEXATTR ->
          files.removeXAttr(path, XAttrHelper.buildXAttr(query.require(XAttrNameParam.NAME)));
      case SETSTORAGEPOLICY -> files.setStoragePolicy(path, query.require(StoragePolicyParam.NAME));
      case SATISFYSTORAGEPOLICY -> files.satisfyStoragePolicy(path);
      case SETQUOTA ->
          files.setQuota(
              path,
              query.number(
                  NameSpaceQuotaParam.NAME, NameSpaceQuotaParam.DEFAULT, NameSpaceQuotaParam::new),
              spaceQuota(query),
              null);
      case SETQUOTABYSTORAGETYPE ->
          files.setQuota(
              path,
              HdfsConstants.QUOTA_DONT_SET,
              spaceQuota(query),
              query.<StorageType>require(StorageTypeParam.NAME, StorageType::parseStorageType));
      case CREATESYMLINK ->
          files.createSymlink(
              query.require(DestinationParam.NAME, DestinationParam::new).getValue(),
              path,
              PermissionParam.getDefaultSymLinkFsPermission(),
              query
                  .get(CreateParentParam.NAME, CreateParentParam.DEFAULT, CreateParentParam::new)
                  .getValue());
      default -> throw WebHdfs.unsupported(op);
    }
  }

  private static void setOwner(ClientProtocol files, String path, Query query) throws IOException {
    if (!query.has(OwnerParam.NAME) && !query.has(GroupParam.NAME)) {
      throw new IllegalArgumentException("The parameters owner and group are both missing");
    }
    files.setOwner(
        path,
        query.get(OwnerParam.NAME, OwnerParam.DEFAULT, OwnerParam::new).getValue(),
        query.get(GroupParam.NAME, GroupParam.DEFAULT, GroupParam::new).getValue());
  }

  private static FsPermission mode(Query query) {
    return query
        .get(PermissionParam.NAME, PermissionParam.DEFAULT, PermissionParam::new)
        .getDirFsPermission();
  }

  private static FsPermission directoryModes(Query query) {
    return query.has(UnmaskedPermissionParam.NAME)
        ? FsCreateModes.create(
            mode(query),
            query
                .require(UnmaskedPermissionParam.NAME, UnmaskedPermissionParam::new)
                .getDirFsPermission())
        : mode(query);
  }

  private static AclPermissionParam acl(Query query) {
    return query.require(AclPermissionParam.NAME, AclPermissionParam::new);
  }

  private static long spaceQuota(Query query) {
    return query.number(
        StorageSpaceQuotaParam.NAME, StorageSpaceQuotaParam.DEFAULT, StorageSpaceQuotaParam::new);
  }
}
