package io.tidefs.internal.simulation;

import io.tidefs.internal.protocol.link.Link;
import io.tidefs.internal.protocol.message.Answer;
import io.tidefs.internal.protocol.message.Call;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.Function;

/** The link between an instance and a client: in order, until a lost frame breaks it. */
final class Wire {
  private static final long KEEP_ALIVE = 500 * Weather.MILLI;
  private static final long SILENCE = 3 * Weather.SECOND;

  private final World world;
  private final int number;
  private final End<Call, Answer> atClient;
  private final End<Answer, Call> atInstance;
  private long heardAt;

  /** The number must differ from those of the client's other wires. */
  Wire(World world, int number, Machine client, Machine instance) {
    this.world = world;
    this.number = number;
    this.atClient = new End<>(client);
    this.atInstance = new End<>(instance);
    atClient.other = atInstance;
    atInstance.other = atClient;
  }

  /** Dials from the instance. Each function is given its end, and returns that end's receiver. */
  void dial(
      Function<Link<Answer>, Link.Receiver<Call>> instance,
      Function<Link<Call>, Link.Receiver<Answer>> client) {
    atInstance.receiver = instance.apply(atInstance);
    Runnable accept =
        () -> {
          atClient.receiver = client.apply(atClient);
          heardAt = world.now();
          listen();
        };
    if (!world.network().send(atInstance.machine, atClient.machine, accept)) {
      atInstance.close();
    }
  }

  /** Stands in for the keep-alives. */
  private void listen() {
    Machine instance = atInstance.machine;
    if (atClient.closed || atInstance.closed || instance.isDead()) {
      atClient.close();
      return;
    }
    if (!instance.isFrozen() && !world.network().isCut(instance, atClient.machine)) {
      heardAt = world.now();
    }
    if (world.now() - heardAt >= SILENCE) {
      atClient.receiver.fellSilent();
      atClient.close();
    } else {
      atClient.machine.post(KEEP_ALIVE, this::listen);
    }
  }

  private final class End<O, I> implements Link<O> {
    private final Machine machine;
    private final List<O> unsent = new ArrayList<>();
    private final Queue<List<O>> onTheWay = new ArrayDeque<>();
    private End<I, O> other;
    private Receiver<I> receiver;
    private boolean closed;

    End(Machine machine) {
      this.machine = machine;
    }

    @Override
    public void enqueue(O message) {
      unsent.add(message);
    }

    /** A client flushes its links in an order that no seed controls, so this imposes one. */
    @Override
    public void flush() {
      machine.post(number, this::transmit);
    }

    @Override
    public void flushSoon() {
      machine.post(world.weather().delay(), this::transmit);
    }

    /** The other end still reads what was sent before, however much later that is. */
    @Override
    public void close() {
      if (!closed) {
        closed = true;
        world.trace(() -> machine + " closes its link with " + other.machine);
        if (receiver != null) {
          receiver.closed();
          other.machine.post(world.weather().between(Weather.MILLI, Weather.SECOND), other::close);
        }
      }
    }

    private void transmit() {
      if (closed || unsent.isEmpty()) {
        return;
      }
      List<O> frame = List.copyOf(unsent);
      unsent.clear();
      if (world.network().send(machine, other.machine, () -> other.take(onTheWay.remove()))) {
        onTheWay.add(frame);
      } else {
        close();
      }
    }

    private void take(List<I> frame) {
      if (!closed) {
        frame.forEach(receiver::received);
        receiver.drained();
      }
    }
  }
}
