import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.*;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.ranger.plugin.model.*;
import org.apache.ranger.plugin.model.RangerPolicy.*;
import org.apache.ranger.plugin.model.validation.RangerPolicyValidator;
import org.apache.ranger.plugin.model.validation.RangerValidator.Action;
import org.apache.ranger.plugin.store.AbstractPredicateUtil;
import org.apache.ranger.plugin.store.ServiceStore;
import org.apache.ranger.plugin.util.SearchFilter;

/**
 * Stands in for Ranger's admin server, which Maven Central does not have. The routes and the storage are ours. The model
 * with its JSON, the service definitions, the search filters and the validator are Ranger's own, from its plugins' jar.
 */
public class RangerStandIn {
  static final String API = "/service/public/v2/api/";
  static final String LOGIN = "Basic " + Base64.getEncoder().encodeToString("admin:ranger-secret".getBytes());
  static final ObjectMapper JSON = new ObjectMapper();
  static final Map<String, RangerServiceDef> definitions = new HashMap<>();
  static final Map<String, RangerService> services = new LinkedHashMap<>();
  static final Map<Long, RangerPolicy> policies = new TreeMap<>();
  static long lastId = 0;

  public static void main(String[] args) throws Exception {
    for (String name : "hdfs hbase hive kafka yarn storm hive2".split(" ")) {
      String type = name.replace("2", "");
      String file = "/service-defs/ranger-servicedef-" + type + ".json";
      definitions.put(type, JSON.readValue(RangerPolicy.class.getResource(file), RangerServiceDef.class));
      RangerService service = new RangerService(type, "cl1_" + name, null, null, null);
      service.setId(++lastId);
      services.put(service.getName(), service);
    }
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 200);
    server.createContext(API, RangerStandIn::serve);
    server.start();
    System.out.println("port " + server.getAddress().getPort());
    // It ends with the process that started it.
    System.in.transferTo(OutputStream.nullOutputStream());
    System.exit(0);
  }

  static void serve(HttpExchange exchange) throws IOException {
    int status = 200;
    Object answer;
    try {
      if (LOGIN.equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
        answer = route(exchange);
      } else {
        status = 401;
        answer = Map.of("statusCode", 401, "msgDesc", "Authentication Failed");
      }
    } catch (Throwable error) {
      status = 400;
      answer = Map.of("statusCode", 1, "msgDesc", Objects.toString(error.getMessage(), error.toString()));
    }
    byte[] body = answer == null ? new byte[0] : JSON.writeValueAsBytes(answer);
    exchange.getResponseHeaders().add("Content-Type", "application/json");
    exchange.sendResponseHeaders(answer == null ? 204 : status, answer == null ? -1 : body.length);
    exchange.getResponseBody().write(body);
    exchange.close();
  }

  static Object route(HttpExchange exchange) throws Exception {
    String[] path = exchange.getRequestURI().getPath().substring(API.length()).split("/");
    SearchFilter filter = new SearchFilter();
    for (String pair : Objects.toString(exchange.getRequestURI().getRawQuery(), "").split("&")) {
      String[] parts = pair.split("=", 2);
      if (parts.length == 2) filter.setParam(parts[0], URLDecoder.decode(parts[1], StandardCharsets.UTF_8));
    }
    switch (exchange.getRequestMethod() + " " + path[0] + " " + path.length) {
      case "GET service 1":
        return page(new ArrayList<>(services.values()), filter);
      case "GET service 3":
        if (!services.containsKey(path[1])) throw new Exception("service does not exist - name='" + path[1]);
        filter.setParam(SearchFilter.SERVICE_NAME, path[1]);
        List<RangerPolicy> found = new ArrayList<>(policies.values());
        new AbstractPredicateUtil().applyFilter(found, filter);
        if (filter.getParam("zoneName") == null) found.removeIf(policy -> policy.getZoneName() != null);
        return page(found, filter);
      case "POST policy 1":
        return save(exchange, null);
      case "PUT policy 2":
        return save(exchange, Long.valueOf(path[1]));
      case "DELETE policy 2":
        if (policies.remove(Long.valueOf(path[1])) == null) throw new Exception("No such policy exists");
        return null;
      default:
        throw new Exception("the stand-in has no such route");
    }
  }

  static List<?> page(List<?> all, SearchFilter filter) {
    long start = Long.parseLong(Objects.toString(filter.getParam("startIndex"), "0"));
    return all.stream().skip(start).limit(Long.parseLong(Objects.toString(filter.getParam("pageSize"), "200"))).toList();
  }

  static RangerPolicy save(HttpExchange exchange, Long id) throws Exception {
    if (!"application/json".equals(exchange.getRequestHeaders().getFirst("Content-Type"))) throw new Exception("not JSON");
    JsonNode sent = JSON.readTree(exchange.getRequestBody());
    RangerPolicy policy = JSON.treeToValue(sent, RangerPolicy.class);
    // Ranger would drop a misspelt field in silence.
    for (Iterator<String> names = sent.fieldNames(); names.hasNext(); ) {
      String name = names.next();
      Stream<Field> fields = Stream.of(RangerPolicy.class, RangerBaseModelObject.class).flatMap(type -> Stream.of(type.getDeclaredFields()));
      if (fields.noneMatch(field -> field.getName().equals(name))) throw new Exception("no such field: " + name);
    }
    if (id != null && policy.getId() != null && !id.equals(policy.getId())) throw new Exception("policyID mismatch");
    policy.setId(id);
    new RangerPolicyValidator(store()).validate(policy, id == null ? Action.CREATE : Action.UPDATE, true);
    checkReferences(policy);
    if (policy.getDescription() != null && policy.getDescription().length() > 1024) throw new Exception("Data too long");
    policy.setId(id == null ? ++lastId : id);
    policy.setGuid(id == null ? UUID.randomUUID().toString() : policies.get(id).getGuid());
    policy.setVersion(id == null ? 1 : policies.get(id).getVersion() + 1);
    policy.setName(policy.getName().trim());
    policy.setServiceType(services.get(policy.getService()).getType());
    policy.setPolicyLabels(new ArrayList<>(new TreeSet<>(policy.getPolicyLabels())));
    policy.setResourceSignature(new RangerPolicyResourceSignature(policy).getSignature());
    policies.put(policy.getId(), policy);
    return policy;
  }

  /** What the admin server finds when it links a policy to its own tables. Here, the user "stranger" is unknown. */
  static void checkReferences(RangerPolicy policy) throws Exception {
    List<RangerPolicyItem> items =
        Stream.of(policy.getPolicyItems(), policy.getDenyPolicyItems(), policy.getAllowExceptions(), policy.getDenyExceptions())
            .flatMap(List::stream)
            .toList();
    if (items.stream().anyMatch(item -> item.getUsers().contains("stranger"))) {
      throw new Exception("Operation denied. User name: stranger specified in policy does not exist in ranger admin.");
    }
    RangerServiceDef definition = definitions.get(services.get(policy.getService()).getType());
    List<RangerPolicyItemCondition> conditions = new ArrayList<>(Objects.requireNonNullElse(policy.getConditions(), List.of()));
    items.forEach(item -> conditions.addAll(item.getConditions()));
    for (RangerPolicyItemCondition condition : conditions) {
      if (definition.getPolicyConditions().stream().noneMatch(known -> known.getName().equals(condition.getType()))) {
        throw new Exception(condition.getType() + ": is not a valid condition-type");
      }
    }
  }

  static ServiceStore store() {
    Class<?>[] types = {ServiceStore.class};
    return (ServiceStore) Proxy.newProxyInstance(ServiceStore.class.getClassLoader(), types, (self, method, args) -> {
      switch (method.getName()) {
        case "getServiceByName":
          return services.get(args[0]);
        case "getServiceDefByName":
          return definitions.get(args[0]);
        case "getPolicy":
          return policies.get(args[0]);
        case "getSecurityZone":
          if (!"sales".equals(args[0])) return null;
          RangerSecurityZone zone = new RangerSecurityZone();
          zone.setId(2L);
          zone.setServices(new HashMap<>(Map.of("cl1_hdfs", new RangerSecurityZone.RangerSecurityZoneService())));
          return zone;
        case "getPolicyId":
          return policies.values().stream()
              .filter(one -> services.get(one.getService()).getId().equals(args[0]) && one.getName().equals(args[1]))
              .filter(one -> (one.getZoneName() == null) == args[2].equals(1L))
              .map(RangerPolicy::getId)
              .findFirst()
              .orElse(null);
        case "getPoliciesByResourceSignature":
          return policies.values().stream()
              .filter(one -> one.getService().equals(args[0]) && one.getResourceSignature().equals(args[1]))
              .collect(Collectors.toList());
        default:
          throw new UnsupportedOperationException(method.getName());
      }
    });
  }
}
