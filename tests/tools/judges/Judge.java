// Answers each line of hex with that of the compiler's tree, printed anew without comments.
import com.sun.source.util.JavacTask;
import java.io.*;
import java.net.URI;
import java.util.*;
import javax.tools.*;

public class Judge {
  public static void main(String[] unused) throws IOException {
    var compiler = ToolProvider.getSystemJavaCompiler();
    var files = compiler.getStandardFileManager(null, null, null);
    var lines = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = lines.readLine()) != null; ) {
      var text = new String(HexFormat.of().parseHex(line)).replace("/**", "/* *");
      var file = new SimpleJavaFileObject(URI.create("text:///A.java"), JavaFileObject.Kind.SOURCE) {
        public CharSequence getCharContent(boolean lenient) {
          return text;
        }
      };
      var faults = new DiagnosticCollector<JavaFileObject>();
      var task = (JavacTask) compiler.getTask(null, files, faults, null, null, List.of(file));
      var tree = task.parse().iterator().next().toString();
      System.out.println(faults.getDiagnostics().isEmpty() ? HexFormat.of().formatHex(tree.getBytes()) : "");
    }
  }
}
