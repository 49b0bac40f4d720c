package io.tidefs.internal.namenode.action;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MachineTest {
  @TempDir private Path proc;
  private Machine machine;
  private long busy;
  private long idle;

  @BeforeEach
  void boot() throws IOException {
    Files.createDirectories(proc.resolve("sys/kernel/random"));
    Files.writeString(proc.resolve("sys/kernel/random/boot_id"), "one\n");
    machine = new Machine(proc);
    passWithIdleCores(0);
  }

  @Test
  void isCrowdedAtOnceWithUnderOneIdleCoreAndStaysSoThroughALull() throws IOException {
    passWithIdleCores(1.1);
    assertThat(machine.idIfCrowded()).isZero();

    passWithIdleCores(0.9);
    for (int i = 0; i < Machine.SAMPLES_REMEMBERED; i++) {
      assertThat(machine.idIfCrowded()).isNotZero();
      passWithIdleCores(4);
    }
    assertThat(machine.idIfCrowded()).isZero();
  }

  @Test
  void anotherMachineHasAnotherId() throws IOException {
    passWithIdleCores(0);
    int first = machine.idIfCrowded();

    Files.writeString(proc.resolve("sys/kernel/random/boot_id"), "two\n");
    passWithIdleCores(0);

    assertThat(machine.idIfCrowded()).isNotIn(0, first);
  }

  @Test
  void hasRoomWhereTheKernelShowsNothingOfUse() throws IOException {
    passWithIdleCores(0);
    Files.writeString(proc.resolve("stat"), "cpu 1\n");

    machine.sample();

    assertThat(machine.idIfCrowded()).isZero();
  }

  private void passWithIdleCores(double idleCores) throws IOException {
    idle += Math.round(100 * idleCores);
    busy += Math.round(100 * (4 - idleCores));
    Files.writeString(
        proc.resolve("stat"),
        "cpu  %d 0 0 %d 0 0 0 0 %1$d 0\ncpu0\ncpu1\ncpu2\ncpu3\nintr 1\n".formatted(busy, idle));
    machine.sample();
  }
}
