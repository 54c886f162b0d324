import java.util.Arrays;
import javassist.ClassPool;
import javassist.CtClass;
import javassist.LoaderClassPath;
import org.eclipse.jetty.server.NetworkConnector;

/**
 * Runs the main class that the first argument names, after making Jetty know no host but loopback. Hive's HTTP transport
 * and Oozie's HTTPS port ignore the bind host.
 */
public class OnLoopback {
  public static void main(String[] args) throws Exception {
    ClassPool classes = ClassPool.getDefault();
    classes.appendClassPath(new LoaderClassPath(ClassLoader.getSystemClassLoader()));
    CtClass connector = classes.get("org.eclipse.jetty.server.AbstractNetworkConnector");
    connector.getDeclaredMethod("getHost").setBody("return \"127.0.0.1\";");
    connector.toClass(NetworkConnector.class);
    Object rest = Arrays.copyOfRange(args, 1, args.length);
    Class.forName(args[0]).getMethod("main", String[].class).invoke(null, rest);
  }
}
