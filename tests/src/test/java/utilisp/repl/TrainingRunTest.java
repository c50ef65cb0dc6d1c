package utilisp.repl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class TrainingRunTest {
  /** The launcher throws their output away, so an error would only show as a slower start. */
  @Test
  void itsProgramsRunWithoutAnError() throws IOException {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    List<Integer> statuses = TrainingRun.runPrograms(err);
    assertThat(err.toString(UTF_8)).isEmpty();
    assertThat(statuses).containsOnly(ExitStatus.SUCCESS);
  }
}
