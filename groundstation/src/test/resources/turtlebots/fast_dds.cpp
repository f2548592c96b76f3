// Passes CDR bytes to and from Fast DDS, for middleware.py. It knows no message's layout.
#include <cstring>
#include <fastdds/dds/domain/DomainParticipant.hpp>
#include <fastdds/dds/domain/DomainParticipantFactory.hpp>
#include <fastdds/dds/publisher/DataWriter.hpp>
#include <fastdds/dds/publisher/Publisher.hpp>
#include <fastdds/dds/subscriber/DataReader.hpp>
#include <fastdds/dds/subscriber/SampleInfo.hpp>
#include <fastdds/dds/subscriber/Subscriber.hpp>
#include <fastdds/rtps/transport/UDPv4TransportDescriptor.h>

using namespace eprosima::fastdds::dds;
using eprosima::fastrtps::rtps::SerializedPayload_t;

struct Bytes : TopicDataType {
  explicit Bytes(const char* name) {
    setName(name);
    m_typeSize = 1024;
    m_isGetKeyDefined = false;
  }
  bool serialize(void* data, SerializedPayload_t* payload) override {
    auto& bytes = *static_cast<std::string*>(data);
    std::memcpy(payload->data, bytes.data(), bytes.size());
    payload->length = bytes.size();
    payload->encapsulation = CDR_LE;
    return true;
  }
  bool deserialize(SerializedPayload_t* payload, void* data) override {
    static_cast<std::string*>(data)->assign(reinterpret_cast<char*>(payload->data), payload->length);
    return true;
  }
  std::function<uint32_t()> getSerializedSizeProvider(void* data) override {
    return [data] { return static_cast<uint32_t>(static_cast<std::string*>(data)->size()); };
  }
  void* createData() override { return new std::string; }
  void deleteData(void* data) override { delete static_cast<std::string*>(data); }
  bool getKey(void*, eprosima::fastrtps::rtps::InstanceHandle_t*, bool) override { return false; }
};

static DomainParticipant* participant() {
  static DomainParticipant* made = [] {
    DomainParticipantQos qos;
    if (getenv("ROS_LOCALHOST_ONLY")) {
      auto udp = std::make_shared<eprosima::fastdds::rtps::UDPv4TransportDescriptor>();
      udp->interfaceWhiteList.emplace_back("127.0.0.1");
      qos.transport().use_builtin_transports = false;
      qos.transport().user_transports.push_back(udp);
    }
    return DomainParticipantFactory::get_instance()->create_participant(0, qos);
  }();
  return made;
}

static Topic* topic(const char* name, const char* type) {
  if (participant()->find_type(type).empty()) TypeSupport(new Bytes(type)).register_type(participant());
  return participant()->create_topic(name, type, TOPIC_QOS_DEFAULT);
}

template <typename Qos>
static Qos like_ros(bool reliable) {
  Qos qos;
  qos.reliability().kind = reliable ? RELIABLE_RELIABILITY_QOS : BEST_EFFORT_RELIABILITY_QOS;
  qos.durability().kind = VOLATILE_DURABILITY_QOS;
  qos.history().depth = 10;
  qos.data_sharing().off();
  qos.endpoint().history_memory_policy = eprosima::fastrtps::rtps::PREALLOCATED_WITH_REALLOC_MEMORY_MODE;
  return qos;
}

extern "C" void* make_writer(const char* name, const char* type, bool reliable, bool latched) {
  auto qos = like_ros<DataWriterQos>(reliable);
  qos.durability().kind = latched ? TRANSIENT_LOCAL_DURABILITY_QOS : VOLATILE_DURABILITY_QOS;
  return participant()->create_publisher(PUBLISHER_QOS_DEFAULT)->create_datawriter(topic(name, type), qos);
}

extern "C" void* make_reader(const char* name, const char* type) {
  return participant()->create_subscriber(SUBSCRIBER_QOS_DEFAULT)->create_datareader(topic(name, type), like_ros<DataReaderQos>(true));
}

extern "C" void put(DataWriter* writer, const char* data, int size) {
  std::string bytes(data, size);
  writer->write(&bytes);
}

extern "C" int take(DataReader* reader, char* room, int size) {
  std::string bytes;
  SampleInfo info;
  if (reader->take_next_sample(&bytes, &info) != ReturnCode_t::RETCODE_OK || !info.valid_data) return 0;
  return bytes.copy(room, size);
}
