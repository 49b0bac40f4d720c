package io.tidefs.internal.platform;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The current version of every action, in memory, and the rules for changing one. */
final class ActionRegistry {
  private static final Pattern NAME = Pattern.compile("\\w([\\w@.& -]{0,254}[\\w@.&-])?");
  private static final Pattern VERSION = Pattern.compile("\\d{1,9}\\.\\d{1,9}\\.\\d{1,9}");
  private static final int MAX_ACTIONS = 4096;
  private static final int MAX_BINDINGS_BYTES = 1 << 20;
  private static final Bindings FIRST_ANNOTATIONS =
      Bindings.NONE.with("provide-api-key", new JsonPrimitive(false));

  private final Map<String, Action> actions = new ConcurrentHashMap<>();
  private final PlatformConfig config;
  private long revisions;

  ActionRegistry(PlatformConfig config) {
    this.config = config;
  }

  Action get(String name) {
    Action action = actions.get(name);
    if (action == null) {
      throw new Refusal(404, "There is no such action.");
    }
    return action;
  }

  synchronized Action delete(String name) {
    Action action = get(name);
    actions.remove(name);
    return action;
  }

  /** Creates or updates an action. An update keeps whatever the request leaves out. */
  synchronized Action put(String name, JsonObject request, boolean overwrite) {
    if (!NAME.matcher(name).matches()) {
      throw Refusal.badRequest("That is not a valid name for an action.");
    }
    Optional<Action> old = Optional.ofNullable(actions.get(name));
    if (old.isPresent() && !overwrite) {
      throw new Refusal(409, "The action exists already.");
    }
    if (old.isEmpty() && actions.size() >= MAX_ACTIONS) {
      throw Refusal.badRequest("This platform holds at most " + MAX_ACTIONS + " actions.");
    }
    Action action = merge(name, request, old);
    actions.put(name, action);
    return action;
  }

  private Action merge(String name, JsonObject request, Optional<Action> old) {
    Exec exec =
        field(request, "exec", JsonObject.class)
            .map(Exec::parse)
            .or(() -> old.map(Action::exec))
            .orElseThrow(() -> Refusal.badRequest("A new action needs exec."));
    Limits limits =
        old.map(Action::limits)
            .orElse(Limits.DEFAULT)
            .updatedBy(
                field(request, "limits", JsonObject.class).orElseGet(JsonObject::new), config);
    boolean publish =
        field(request, "publish", JsonPrimitive.class)
            .map(Json::isTrue)
            .or(() -> old.map(Action::publish))
            .orElse(false);
    return new Action(
        name,
        ++revisions,
        version(Json.string(request.get("version")), old.map(Action::version).orElse("0.0.0")),
        publish,
        System.currentTimeMillis(),
        exec,
        limits,
        bindings(request, "parameters", old.map(Action::parameters)),
        annotations(request, old));
  }

  // Unlike parameters, those that a request leaves out stay, unless it names them for deletion.
  private static Bindings annotations(JsonObject request, Optional<Action> old) {
    Set<String> deleted = new HashSet<>();
    for (JsonElement name :
        field(request, "delAnnotations", JsonArray.class).orElseGet(JsonArray::new)) {
      String key = Json.string(name);
      if (key == null) {
        throw Refusal.badRequest("The field delAnnotations must hold names.");
      }
      deleted.add(key);
    }
    Bindings merged =
        old.map(action -> action.annotations().without(deleted))
            .orElse(FIRST_ANNOTATIONS)
            .withAll(bindings(request, "annotations", Optional.empty()))
            .with("exec", new JsonPrimitive(Exec.KIND));
    requireSmall(merged.toJson(), "annotations");
    return merged;
  }

  private static Bindings bindings(JsonObject request, String name, Optional<Bindings> old) {
    Optional<JsonArray> given = field(request, name, JsonArray.class);
    given.ifPresent(pairs -> requireSmall(pairs, name));
    return given.map(Bindings::parse).or(() -> old).orElse(Bindings.NONE);
  }

  private static void requireSmall(JsonArray pairs, String name) {
    if (Json.bytes(pairs).length > MAX_BINDINGS_BYTES) {
      throw new Refusal(413, "The " + name + " exceed " + MAX_BINDINGS_BYTES + " bytes.");
    }
  }

  private static String version(@Nullable String given, String previous) {
    if (given == null) {
      int patch = previous.lastIndexOf('.') + 1;
      return previous.substring(0, patch) + (Long.parseLong(previous.substring(patch)) + 1);
    }
    if (!VERSION.matcher(given).matches()) {
      throw Refusal.badRequest("A version has the form 1.2.3.");
    }
    return given;
  }

  private static <T> Optional<T> field(JsonObject request, String name, Class<T> type) {
    JsonElement given = request.get(name);
    if (given == null || given.isJsonNull()) {
      return Optional.empty();
    }
    if (!type.isInstance(given)) {
      throw Refusal.badRequest("The field " + name + " has the wrong type.");
    }
    return Optional.of(type.cast(given));
  }
}
