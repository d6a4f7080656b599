import dev.outpace.client.LoadOptions;
import dev.outpace.client.ModelInfo;
import dev.outpace.client.files.ReadOptions;

/** Uses every public member that release 0.3.0 added. It is compiled and never run. Do not edit it. */
class UsesEverything {
  LoadOptions load(ModelInfo like) {
    return LoadOptions.DEFAULT.withPrivacy(1).withPrivacy(like.privacy());
  }

  String code(ModelInfo model) {
    return model.code();
  }

  ReadOptions options() {
    return ReadOptions.AUTO.withTraceColumns("a,b,3");
  }
}
