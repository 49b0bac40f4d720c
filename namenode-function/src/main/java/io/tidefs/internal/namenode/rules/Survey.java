package io.tidefs.internal.namenode.rules;

import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Entry;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A question about all that lies below a directory. The operation says what to add up, and the
 * pipeline how to keep the subtree still meanwhile.
 *
 * @param <T> what is added up
 */
public final class Survey<T> {
  /** Adds one inode to the total, or throws a {@link Refusal}. */
  @FunctionalInterface
  interface Step<T> {
    T add(T total, Inode parent, Inode child, Transaction store);
  }

  private final Inode top;
  private final Class<T> subject;
  private final Step<T> step;
  private T total;
  private @Nullable Refusal refusal;

  private Survey(Inode top, Class<T> subject, T start, Step<T> step) {
    this.top = top;
    this.subject = subject;
    this.total = start;
    this.step = step;
  }

  /**
   * Adds everything below {@code top} to {@code start}. In a run that only finds out what to lock,
   * nothing is added.
   *
   * @param subject tells this survey from any other that the operation makes of the directory
   */
  static <T> T of(Rows rows, Inode top, Class<T> subject, T start, Step<T> step) {
    Survey<T> survey = new Survey<>(top, subject, start, step);
    rows.edits().carryOut(survey);
    if (survey.refusal != null) {
      throw survey.refusal;
    }
    return survey.total;
  }

  public Entry top() {
    return top.entry();
  }

  /**
   * Walks the subtree.
   *
   * @param still whether writers have been shut out, so that the result has to be exact
   * @param onPage is told how many entries each read has brought. If it throws, the survey is left
   *     as it was.
   */
  public void run(Transaction store, boolean still, IntConsumer onPage) {
    SubtreeWalk walk = new SubtreeWalk(store, top, still);
    T sum = total;
    try {
      while (walk.hasMore()) {
        List<SubtreeWalk.Found> page = walk.nextPage();
        onPage.accept(page.size());
        for (SubtreeWalk.Found found : page) {
          sum = step.add(sum, found.parent(), found.child(), store);
        }
      }
      total = sum;
    } catch (Refusal e) {
      refusal = e;
    }
  }

  /**
   * Takes over what an earlier survey found, if that asked the same. It took its top from before
   * any freeze.
   */
  public boolean adopt(Survey<?> earlier) {
    if (earlier.subject != subject
        || earlier.top.id() != top.id()
        || !earlier.top.access().equals(top.access())) {
      return false;
    }
    total = subject.cast(earlier.total);
    refusal = earlier.refusal;
    return true;
  }
}
