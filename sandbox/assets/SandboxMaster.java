import java.io.IOException;
import java.util.List;
import org.apache.hadoop.yarn.api.ApplicationMasterProtocol;
import org.apache.hadoop.yarn.api.protocolrecords.AllocateRequest;
import org.apache.hadoop.yarn.api.protocolrecords.FinishApplicationMasterRequest;
import org.apache.hadoop.yarn.api.protocolrecords.RegisterApplicationMasterRequest;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.client.ClientRMProxy;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.exceptions.YarnException;

/** The least that YARN counts as a RUNNING application: a master that registers and keeps in touch. */
public final class SandboxMaster {
  private static final long HEARTBEAT_MILLIS = 500;
  private static final long PATIENCE_MILLIS = 3_000;

  public static void main(String[] args) throws InterruptedException {
    double lifetimeSeconds = lifetimeSeconds(args);
    try {
      ApplicationMasterProtocol resourceManager = connect();
      resourceManager.registerApplicationMaster(RegisterApplicationMasterRequest.newInstance("127.0.0.1", -1, ""));
      heartbeat(resourceManager, lifetimeSeconds);
      unregister(resourceManager);
      System.exit(0);
    } catch (IOException | YarnException error) {
      System.err.println("sandbox-master stops: the ResourceManager is gone or has ended this attempt. " + error);
      System.exit(1);
    }
  }

  private static double lifetimeSeconds(String[] args) {
    if (args.length == 0) {
      return Double.POSITIVE_INFINITY;
    }
    if (args.length != 2 || !args[0].equals("--exit-after") || !args[1].matches("\\d+(\\.\\d+)?")) {
      System.err.println("Usage: sandbox-master [--exit-after SECONDS]");
      System.exit(2);
    }
    return Double.parseDouble(args[1]);
  }

  private static ApplicationMasterProtocol connect() throws IOException {
    YarnConfiguration configuration = new YarnConfiguration();
    // By default, a master outlives its ResourceManager by hours.
    configuration.setLong(YarnConfiguration.RESOURCEMANAGER_CONNECT_MAX_WAIT_MS, PATIENCE_MILLIS);
    configuration.setInt("ipc.client.connect.max.retries", 0);
    return ClientRMProxy.createRMProxy(configuration, ApplicationMasterProtocol.class);
  }

  private static void heartbeat(ApplicationMasterProtocol resourceManager, double lifetimeSeconds)
      throws IOException, YarnException, InterruptedException {
    long start = System.nanoTime();
    int responseId = 0;
    while ((System.nanoTime() - start) / 1e9 < lifetimeSeconds) {
      AllocateRequest nothing = AllocateRequest.newInstance(responseId, 0, List.of(), List.of(), null);
      responseId = resourceManager.allocate(nothing).getResponseId();
      Thread.sleep(HEARTBEAT_MILLIS);
    }
  }

  private static void unregister(ApplicationMasterProtocol resourceManager)
      throws IOException, YarnException, InterruptedException {
    FinishApplicationMasterRequest success =
        FinishApplicationMasterRequest.newInstance(FinalApplicationStatus.SUCCEEDED, "", "");
    while (!resourceManager.finishApplicationMaster(success).getIsUnregistered()) {
      Thread.sleep(100);
    }
  }
}
