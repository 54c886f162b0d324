import javassist.ClassPool;
import javassist.CtClass;
import javassist.LoaderClassPath;
import org.apache.hive.service.server.HiveServer2;
import org.eclipse.jetty.server.NetworkConnector;

/** Runs HiveServer2. Its HTTP transport ignores the bind host, so Jetty is first made to know no host but loopback. */
public class SandboxHive {
  public static void main(String[] args) throws Exception {
    ClassPool classes = ClassPool.getDefault();
    classes.appendClassPath(new LoaderClassPath(ClassLoader.getSystemClassLoader()));
    CtClass connector = classes.get("org.eclipse.jetty.server.AbstractNetworkConnector");
    connector.getDeclaredMethod("getHost").setBody("return \"127.0.0.1\";");
    connector.toClass(NetworkConnector.class);
    HiveServer2.main(args);
  }
}
