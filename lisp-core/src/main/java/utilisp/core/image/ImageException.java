package utilisp.core.image;

import java.io.IOException;

/** Why an image cannot be opened or made, in words that follow the file's name. */
final class ImageException extends IOException {
  private static final long serialVersionUID = 1;

  ImageException(String reason) {
    super(reason);
  }

  static ImageException damaged(String how) {
    return new ImageException("it is damaged: " + how);
  }
}
