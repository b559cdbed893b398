<?xml version="1.0" encoding="UTF-8"?>
<MDTO xmlns="https://www.nationaalarchief.nl/mdto" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:schemaLocation="https://www.nationaalarchief.nl/mdto https://www.nationaalarchief.nl/mdto/MDTO-XML1.0.1.xsd">
	<informatieobject>
		<identificatie>
			<identificatieKenmerk>D-2022-0540</identificatieKenmerk>
			<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
		</identificatie>
		<naam>Besluit omgevingsvergunning Havenkade 12</naam>
		<aggregatieniveau>
			<begripLabel>Archiefstuk</begripLabel>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Aggregatieniveaus MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</aggregatieniveau>
		<taal>nl</taal>
		<event>
			<eventType>
				<begripLabel>Creatie</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Eventtypen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</eventType>
			<eventTijd>2022-03-29T14:05:00</eventTijd>
			<eventVerantwoordelijkeActor>
				<verwijzingNaam>Team Vergunningen</verwijzingNaam>
			</eventVerantwoordelijkeActor>
		</event>
		<event>
			<eventType>
				<begripLabel>Accordering</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Eventtypen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</eventType>
			<eventTijd>2022-03-31</eventTijd>
			<eventVerantwoordelijkeActor>
				<verwijzingNaam>College van burgemeester en wethouders</verwijzingNaam>
			</eventVerantwoordelijkeActor>
		</event>
		<event>
			<eventType>
				<begripLabel>Verzending</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Eventtypen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</eventType>
			<eventTijd>2022-04-01</eventTijd>
			<eventVerantwoordelijkeActor>
				<verwijzingNaam>Team Vergunningen</verwijzingNaam>
			</eventVerantwoordelijkeActor>
		</event>
		<waardering>
			<begripLabel>Blijvend te bewaren</begripLabel>
			<begripCode>B</begripCode>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Waarderingen MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</waardering>
		<isOnderdeelVan>
			<verwijzingNaam>Verbouwing van café De Veerpont, Havenkade 12</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>Z-2022-0087</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</isOnderdeelVan>
		<heeftRepresentatie>
			<verwijzingNaam>besluit.txt</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>B-2022-0540</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</heeftRepresentatie>
		<gerelateerdInformatieobject>
			<gerelateerdInformatieobjectVerwijzing>
				<verwijzingNaam>Tekening van de voorgevel, Havenkade 12</verwijzingNaam>
				<verwijzingIdentificatie>
					<identificatieKenmerk>D-2022-0231</identificatieKenmerk>
					<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
				</verwijzingIdentificatie>
			</gerelateerdInformatieobjectVerwijzing>
			<gerelateerdInformatieobjectTypeRelatie>
				<begripLabel>Refereert aan</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Relatietypen (informatieobject) MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</gerelateerdInformatieobjectTypeRelatie>
		</gerelateerdInformatieobject>
		<archiefvormer>
			<verwijzingNaam>Gemeente Zuiderwaard</verwijzingNaam>
		</archiefvormer>
		<beperkingGebruik>
			<beperkingGebruikType>
				<begripLabel>Geen beperking</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Beperkingen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</beperkingGebruikType>
		</beperkingGebruik>
	</informatieobject>
</MDTO>
