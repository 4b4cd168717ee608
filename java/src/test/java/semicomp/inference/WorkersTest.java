package semicomp.inference;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import org.junit.jupiter.api.Test;
import semicomp.numeric.Cancellation;

class WorkersTest {
  @Test
  void resultsComeInOrder() {
    Workers workers = new Workers(3);
    assertEquals(List.of(0, 1, 4, 9, 16), workers.map(5, k -> k * k));
    assertEquals(5, workers.done());
  }

  @Test
  void aFailureStopsEveryThread() {
    Thread caller = Thread.currentThread();
    assertThrows(
        ArithmeticException.class,
        () ->
            new Workers(3)
                .map(
                    3,
                    k -> {
                      while (Thread.currentThread() != caller) {
                        Cancellation.check();
                      }
                      throw new ArithmeticException();
                    }));
    assertFalse(
        Thread.getAllStackTraces().keySet().stream()
            .anyMatch(thread -> thread.getName().startsWith("semicomp")));
  }
}
