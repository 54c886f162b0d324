import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.Scanner;
import java.util.regex.PatternSyntaxException;

/** For each glob on standard input, prints a 1 or a 0 for each path among the arguments, or "invalid". */
public class Globs {
  public static void main(String[] paths) {
    for (Scanner globs = new Scanner(System.in); globs.hasNextLine(); ) {
      StringBuilder verdicts = new StringBuilder();
      try {
        PathMatcher matcher = FileSystems.getDefault().getPathMatcher("glob:" + globs.nextLine());
        for (String path : paths) verdicts.append(matcher.matches(Path.of(path)) ? 1 : 0);
      } catch (PatternSyntaxException invalid) {
        verdicts.append("invalid");
      }
      System.out.println(verdicts);
    }
  }
}
